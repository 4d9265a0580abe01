"""Analyse one file. Only a file with a cycle imports the rest of the pipeline."""

from typing import TYPE_CHECKING, NamedTuple

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.files import Files
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.source import Source
from c1pvass_lint.options import Options

if TYPE_CHECKING:
    from c1pvass_frontend.relax import Relaxation
    from c1pvass_lint.findings import Finding
    from c1pvass_lint.verdicts import FunctionVerdict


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


def _analyse(graph: CallGraph, options: Options) -> Analysis:
    if not graph.cycles:
        return Analysis()
    from c1pvass_lint.analysis.examination import examine

    return examine(graph, options, range(len(graph.cycles)))


def model_of(source: Source, function: str) -> "Relaxation":
    """The C1PVASS for a function's main counter. Raises `LookupError` with a message for the user."""
    from c1pvass_lint.analysis.model import relaxation_for

    return relaxation_for(CallGraph(index_module(source)), function)
