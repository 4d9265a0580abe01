"""The model that `--model` writes."""

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_lint.analysis.examination import Examination
from c1pvass_lint.options import Options
from c1pvass_lint.study.starts import known_starts


def relaxation_for(graph: CallGraph, name: str) -> Relaxation:
    """`name` is qualified, or is the last part of just one recursive function's name."""
    own = {
        each: place for place, cycle in enumerate(graph.cycles) for each in cycle if each.module is graph.home
    }
    matches = [each for each in own if each.qualified_name == name] or [
        each for each in own if each.name == name
    ]
    if not matches or len({each.qualified_name for each in matches}) > 1:
        choices = ", ".join(each.qualified_name for each in matches or own)
        problem = f"{name} is ambiguous" if matches else f"there is no recursive function {name}"
        raise LookupError(f"{problem}; choose from {choices}" if choices else f"{problem}, nor any other")
    study = Examination(graph, Options(frozenset())).study(own[matches[0]])
    if study is None:
        raise LookupError(f"{name} is nested too deeply to analyse")
    procedure = next(each for each in study.program.cycle if each.qualified_name == matches[0].qualified_name)
    counters = [
        each for each in study.counters if procedure in each.holders and (each.is_stepped or each.limits)
    ]
    view, roots = View({}), [Root(procedure)]
    if counters:
        counter = min(counters, key=lambda each: (not each.is_stepped, not each.limits))
        starts = (
            (start.procedure, start.values[counter.holders[start.procedure]])
            for start in known_starts(study, counter)
        )
        known = list(dict.fromkeys(Root(each, value) for each, value in starts if isinstance(value, int)))
        counts_down = bool(known) and any(
            limit.direction < 0 or (not limit.direction and limit.bound in (0, 1)) for limit in counter.limits
        )
        view, roots = View(counter.holders, -1 if counts_down else 1), known or roots
        if not procedure.is_open:
            roots = [Root(each) for each in study.program.procedures if each.is_open]
    relaxation = study.relaxation(view, roots)
    if relaxation is None:
        raise LookupError(f"the model of {name} is too large to build")
    return relaxation
