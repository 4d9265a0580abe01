"""Analyse one file. Only a file with a cycle that may be faulty imports the rest of the pipeline."""

from typing import TYPE_CHECKING, NamedTuple

from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.files import Files
from c1pvass_frontend.scan.index import index_module
from c1pvass_frontend.scan.selection import may_have_fault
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
    wants_all = options.verdicts or "CPV901" in options.codes
    chosen = [place for place, cycle in enumerate(graph.cycles) if wants_all or may_have_fault(graph, cycle)]
    if not chosen:
        return Analysis()
    from c1pvass_lint.analysis.examination import examine

    return examine(graph, options, chosen)


def model_of(source: Source, function: str) -> "Relaxation":
    """The C1PVASS for a function's main counter. Raises `LookupError` with a message for the user."""
    from c1pvass_lint.analysis.model import relaxation_for

    return relaxation_for(CallGraph(index_module(source)), function)
