"""The rough call graph has every edge of the exact one, so no cycle is lost to it."""

from pathlib import Path

import pytest

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.source import Source, read_source
from tests.differential.generator import generate
from tests.frontend.lowering import indexed

CASES = Path(__file__).parents[1] / "cases"

CLASS = """
import functools
class Node:
    def __init__(self): ...
    def goal(self): ...
    @property
    def size(self): ...
"""

# With any of these added to the class, `start` runs one of its methods.
WAYS_TO_CALL = {
    "method": "def start(self): self.goal()",
    "local alias": "def start(self):\n        run = self.goal\n        run()",
    "alias of an alias": "def start(self):\n        one = self.goal\n        two = one\n        two()",
    "class alias": "other = goal\n    def start(self): self.other()",
    "stored": "def set(self): self.run = self.goal\n    def start(self): self.run()",
    "table": "def start(self, key): {1: self.goal}[key]()",
    "by name": "def start(self, rest): getattr(self, 'go' + rest)()",
    "handed": "def start(self, items): map(self.goal, items)",
    "handed by keyword": "def start(self, items): sorted(items, key=self.goal)",
    "handed alias": "def start(self, items):\n        run = self.goal\n        map(run, items)",
    "partial": "def start(self, items): map(functools.partial(self.goal), items)",
    "property": "def start(self): self.size",
    "setter": "@size.setter\n    def size(self, new): ...\n    def start(self): self.size = 1",
    "operator": "def __neg__(self): ...\n    def start(self): -self",
    "builtin": "def __len__(self): ...\n    def start(self): len(self)",
    "aliased builtin": "__len__ = goal\n    def start(self): len(self)",
    "constructor": "def start(self): Node()",
    "own class": "def start(self):\n        kind = self.__class__\n        kind()",
    "instance": "def __call__(self): ...\n    def start(self):\n        other = Node()\n        other()",
    "child": "def start(self):\n        for child in self.children: child.start()",
}


def lost_edges(module):
    graph = CallGraph(module)
    sites = [site for scope in module.scopes for site in graph.sites(scope)]
    return [site for site in sites if site.caller not in graph.possible_callers(site.callee)]


@pytest.mark.parametrize("way", WAYS_TO_CALL)
def test_ways_to_call(way):
    module = indexed(f"{CLASS}    {WAYS_TO_CALL[way]}\n")
    [start] = module.namesakes["start"]
    assert CallGraph(module).callees(start)
    assert lost_edges(module) == []


def test_cases_and_generated_programs():
    sources = [read_source(path) for path in sorted(CASES.rglob("*.py"))]
    sources += [Source("generated/program.py", generate(seed)) for seed in range(150)]
    assert [edge for source in sources for edge in lost_edges(index_module(source))] == []


def test_namesakes_make_no_cycle():
    text = """
        class Reader:
            def close(self): self.flush()
            def flush(self): ...
        class Writer:
            def close(self): ...
            def flush(self): self.close()
    """
    assert CallGraph(indexed(text)).cycles == []
