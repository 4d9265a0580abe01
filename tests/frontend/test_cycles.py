"""Which functions form a cycle: every way to call that is sure or likely, and no mere namesakes."""

import ast
from pathlib import Path

import pytest

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.source import read_source
from tests.frontend.lowering import graph_of, indexed

CASES = Path(__file__).parents[1] / "cases"

HEADER = "import ast, copy, functools, operator\n"

# In each, `goal` is on a cycle.
WAYS_ROUND = {
    "alias": "class A:\n def goal(self):\n  run = self.goal\n  run()",
    "class alias": "class A:\n def goal(self): self.other()\n other = goal",
    "stored": "class A:\n def set(self): self.run = self.goal\n def goal(self): self.run()",
    "mangled": "class A:\n def __step(self): self.goal()\n def goal(self): self.__step()",
    "table": "def goal(key): TABLE[key](key)\nTABLE = {1: goal}",
    "filled table": "TABLE = {}\ndef goal(key): TABLE.get(key)(key)\nTABLE[1] = goal",
    "registry": (
        "ALL = []\ndef add(f):\n ALL.append(f)\n return f\n@add\ndef goal():\n for each in ALL: each()"
    ),
    "built name": "class A:\n def goal(self, x): getattr(self, 'go' + x)(x)",
    "methodcaller": "class A:\n def goal(self): operator.methodcaller('goal')(self)",
    "map": "def goal(xs): list(map(goal, xs))",
    "key": "def goal(xs): sorted(xs, key=lambda x: goal(x))",
    "partial": "def goal(x): functools.partial(goal, x)()",
    "callback": "def apply(f): f()\ndef goal(): apply(goal)",
    "closure": "def make():\n def made(): goal()\n return made\ndef goal(): make()()",
    "singledispatch": (
        "@functools.singledispatch\ndef show(x): ...\n@show.register\ndef goal(x: list): show(x)"
    ),
    "property": "class A:\n @property\n def size(self): self.goal()\n def goal(self): self.size",
    "setter": (
        "class A:\n @property\n def n(self): ...\n"
        " @n.setter\n def n(self, v): self.goal()\n def goal(self): self.n = 1"
    ),
    "constructor": "class A:\n def __init__(self): self.goal()\n def goal(self): type(self)()",
    "call": "class A:\n def __call__(self): self.goal()\n def goal(self): self()",
    "child": "class A:\n def goal(self):\n  for child in self.children: child.goal()",
    "override": (
        "class A:\n def goal(self): self.step()\n def step(self): ...\n"
        "class B(A):\n def step(self): self.goal()"
    ),
    "super of own type": (
        "class A: ...\nclass B(A):\n def goal(self): super(type(self), self).goal()\nclass C(B): ..."
    ),
    "visitor base": (
        "class A(ast.NodeVisitor):\n def visit_Call(self, n): self.goal(n)\n"
        " def goal(self, n): self.visit(n.func)"
    ),
    "loose method": "def goal(self):\n for part in self.parts(): part.goal()",
    "registered method": "@method\ndef goal(ctx): ctx.step()\n@method\ndef step(ctx): ctx.goal()",
    "named after its class": (
        "class Table:\n def update(self, x): goal(x)\n"
        "def goal(x):\n if isinstance(x, Table): x.table_value.update(x)"
    ),
    "item through a helper": (
        "class A:\n def __str__(self): [self.goal(x) for x in self]\n def goal(self, part): str(part)"
    ),
    "plugin": (
        "class Lexer:\n def goal(self):\n  for action in self.actions: action(self)\n"
        "def using():\n def callback(lexer): lexer.goal()\n return callback"
    ),
    "clone": (
        "class A:\n def clone(self): return B()\n def goal(self): self.clone().step()\n"
        " def step(self): self.goal()\nclass B: ..."
    ),
    "static helper": "class A:\n def goal(self): self.leaf(self.x)\n @staticmethod\n def leaf(x): x.goal()",
    "mapped visit": (
        "class A(ast.NodeVisitor):\n def visit_Call(self, n): self.goal(n)\n"
        " def goal(self, n): list(map(self.visit, n.args))"
    ),
    "swapped roles": "class A:\n def goal(self, other): other.goal(self)",
    "shadowed name": "def goal(n):\n [goal for goal in n]\n goal(n)",
    "defined twice": "def goal(): ...\ndef goal(): goal()",
    **{
        use: f"class A:\n def {method}(self, *rest): self.goal()\n def goal(self):\n  {use}"
        for use, method in {
            "-self": "__neg__",
            "self ** 2": "__pow__",
            "2 * self": "__rmul__",
            "self += 1": "__iadd__",
            "self != 1": "__eq__",
            "1 in self": "__contains__",
            "self[0] = 1": "__setitem__",
            "del self[0]": "__delitem__",
            "len(self)": "__len__",
            "if self: pass": "__len__",
            "for _ in self: pass": "__iter__",
            "with self: pass": "__exit__",
            "f'{self}'": "__repr__",
            "'%s' % self": "__str__",
            "print(self)": "__str__",
            "copy.deepcopy(self)": "__deepcopy__",
            "self.missing": "__getattr__",
        }.items()
    },
}

NO_CYCLE = {
    "namesakes": (
        "class A:\n def close(self): self.flush()\n def flush(self): ...\n"
        "class B:\n def close(self): ...\n def flush(self): self.close()"
    ),
    "a dict's method": "class A:\n def get(self, **options): options['headers'].get('token')",
    "delegation": "class A:\n def fetch(self): self.client.fetch()",
    "named after an import": (
        "from db import Manager\nclass Model:\n def check(self): self.others()\n"
        " def others(self):\n  for manager in self.managers: manager.check()"
    ),
    "scheduled": "class A:\n def poll(self): self.loop.call_later(1, self.poll)",
    "one decorator on two": (
        "def log(f):\n def wrapper(): f()\n return wrapper\n@log\ndef a(): b()\n@log\ndef b(): ..."
    ),
    "one helper for two": "def apply(f): f()\ndef a(): apply(b)\ndef b(): apply(print)",
    "a string formats": "class A:\n def __rmod__(self, text): str(text) % self",
}


def names(graph):
    return [[function.name for function in cycle] for cycle in graph.cycles]


@pytest.mark.parametrize("way", WAYS_ROUND)
def test_a_way_round(way):
    assert any("goal" in cycle for cycle in names(CallGraph(indexed(HEADER + WAYS_ROUND[way]))))


@pytest.mark.parametrize("kind", NO_CYCLE)
def test_no_cycle(kind):
    assert CallGraph(indexed(NO_CYCLE[kind])).cycles == []


def test_a_decorator_of_the_project_is_on_the_cycle():
    text = "def log(f):\n def wrapper(n): f(n)\n return wrapper\n@log\ndef walk(n): walk(n)"
    assert names(CallGraph(indexed(text))) == [["walk", "wrapper"]]


def test_an_equality_that_is_turned_round_comes_back():
    text = "class A:\n def __eq__(self, other): return {}other == str(self)"
    assert names(CallGraph(indexed(text.format("")))) == [["__eq__"]]
    assert names(CallGraph(indexed(text.format("type(other) is str and ")))) == []


def test_a_cycle_through_three_files_is_the_same_from_each(tmp_path):
    files = {
        f"{own}.py": f"import {other}\ndef {own}(): {other}.{other}()" for own, other in ("ab", "bc", "ca")
    }
    assert [names(graph_of(tmp_path, files, home)) for home in files] == [[["a", "b", "c"]]] * 3


def test_a_long_file_that_does_not_lead_back_is_not_parsed(tmp_path):
    files = {"home.py": "from far import f\ndef g(x): f(x)", "far.py": "def f(x): ...\n" * 500}
    graph = graph_of(tmp_path, files, "home.py")
    graph.project.files.module = lambda path: pytest.fail(f"{path} was parsed")
    assert graph.cycles == []


def test_the_sketch_loses_no_cycle_of_the_cases():
    for path in sorted(CASES.glob("*/*.py")):
        graph = CallGraph(index_module(read_source(path)))
        exact = {each for cycle in graphs.cycles(graph.home.scopes, graph.callees) for each in cycle}
        assert {each for each in exact if not each.is_copy} <= graph.recursive.keys(), path


@pytest.mark.parametrize(
    ("rest", "is_known"),
    [("", True), ("from local import *", False), ("def load(**new): globals().update(new)", False)],
)
def test_a_number_that_may_be_replaced_is_not_known(rest, is_known, tmp_path):
    graph = graph_of(tmp_path, {"home.py": f"STEP = 1\n{rest}", "local.py": "STEP = 0"}, "home.py")
    assert graph.is_known(graph.home.top, ast.Name("STEP")) is is_known


@pytest.mark.parametrize(
    ("home", "far"),
    [
        ("class A:\n def sort_key(self): far.key(self.first)", "def key(item): item.sort_key()"),
        ("class A:\n def sort_key(self): far.key(self.first)", 'def key(item): getattr(item, "sort_key")()'),
        (
            "class A(far.Node):\n def draw(self):\n  for node in self.body: node.draw_safely()",
            "class Node:\n def draw_safely(self): self.draw()",
        ),
    ],
)
def test_another_file_calls_a_method_of_this_one(home, far, tmp_path):
    files = {"home.py": f"import far\n{home}", "far.py": far + "\nx = 1" * 500}
    assert [len(cycle) for cycle in graph_of(tmp_path, files, "home.py").cycles] == [2]
