"""From source text to the front end's structures."""

from pathlib import Path
from textwrap import dedent

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.index.scopes import Module
from c1pvass_frontend.lower.group import lower_cycle
from c1pvass_frontend.program.program import Program
from c1pvass_frontend.source import Source, read_source


def indexed(text: str) -> Module:
    return index_module(Source("example/program.py", dedent(text).lstrip("\n")))


def lowered(text: str) -> Program:
    """The counter program for the text's one call cycle."""
    graph = CallGraph(indexed(text))
    (cycle,) = graph.cycles
    return lower_cycle(graph, cycle)


def graph_of(folder: Path, files: dict[str, str], home: str) -> CallGraph:
    """The call graph of one of these files, once they are written."""
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text + "\n")
    return CallGraph(index_module(read_source(folder / home)))
