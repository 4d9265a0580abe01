"""Analyse one file. Only a file with a cycle or a counted loop imports the rest of the pipeline."""

import ast
from typing import TYPE_CHECKING, NamedTuple

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.files import Files
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.index.loops import counted_loops
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.source import Source
from c1pvass_lint.options import Options

if TYPE_CHECKING:
    from c1pvass_lint.analysis.model import Exhibit
    from c1pvass_lint.findings import Finding
    from c1pvass_lint.verdicts import FunctionVerdict


class Subject(NamedTuple):
    """What is lowered at once: a cycle of calls, or one function for the sake of some of its loops."""

    functions: tuple[Scope, ...]
    loops: tuple[ast.While | ast.For, ...] = ()

    def holds(self, lines: frozenset[int]) -> bool:
        """A module's own loops always do."""
        extents = ((each.position[1], each.line_count) for each in self.functions)
        return any(not count or not lines.isdisjoint(range(first, first + count)) for first, count in extents)


class Analysis(NamedTuple):
    findings: "tuple[Finding, ...]" = ()
    verdicts: "tuple[FunctionVerdict, ...]" = ()
    errors: tuple[str, ...] = ()
    """Internal errors. Each cost the findings of one cycle."""


def analyse(source: Source, options: Options, files: Files | None = None) -> Analysis:
    """Raises `UnreadableSource` if the file does not parse. The files of one run can share their `files`."""
    module, files = index_module(source), files or Files()
    try:
        return _analyse(CallGraph(module, files), options)
    finally:
        module.close()
        files.trim()


def subjects_of(graph: CallGraph) -> list[Subject]:
    loops = ((scope, counted_loops(scope)) for scope in graph.home.scopes if scope.loops)
    return [
        *(Subject(tuple(cycle)) for cycle in graph.cycles),
        *(Subject((scope,), tuple(found)) for scope, found in loops if found),
    ]


def _analyse(graph: CallGraph, options: Options) -> Analysis:
    subjects = [each for each in subjects_of(graph) if options.focus is None or each.holds(options.focus)]
    if not subjects and not any(each.cause != "copy" or "CPV904" in options.codes for each in graph.hooks):
        return Analysis()
    from c1pvass_lint.analysis.examination import examine

    return examine(graph, options, subjects)


def model_of(source: Source, function: str, proof: str | None = None) -> "Exhibit":
    """The C1PVASS for a function's main counter, or for a proof. Raises `LookupError` with a message for
    the user.
    """
    from c1pvass_lint.analysis.model import exhibit

    return exhibit(CallGraph(index_module(source)), function, proof)
