"""From source text to the front end's structures."""

from textwrap import dedent

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.index.scopes import Module
from c1pvass_frontend.lower.group import lower_cycle
from c1pvass_frontend.program.program import Program
from c1pvass_frontend.source import Source


def indexed(text: str) -> Module:
    return index_module(Source("example/program.py", dedent(text).lstrip("\n")))


def lowered(text: str) -> Program:
    """The counter program for the text's one call cycle."""
    graph = CallGraph(indexed(text))
    (cycle,) = graph.cycles
    return lower_cycle(graph, cycle)
