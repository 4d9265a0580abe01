"""The models that `--model` writes: that of a function's main counter, or the one behind a proof."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from c1pvass import Model
from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.program.instructions import Mark
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_frontend.relax.rounds import Rounds, frames
from c1pvass_frontend.span import Span
from c1pvass_lint.analysis import subjects_of
from c1pvass_lint.analysis.examination import Examination
from c1pvass_lint.options import Options
from c1pvass_lint.verdict.coverage import Unreached, advance_model, unreached_limits
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import best_proof
from c1pvass_lint.verdict.trap import traps
from c1pvass_lint.witnesses.dead_arms import dead_arms, relaxations
from c1pvass_lint.witnesses.starts import known_starts


class Exhibit(NamedTuple):
    model: Model
    spans: Mapping[str, Span]
    counter: str
    """What the model's counter stands for."""
    question: str | None = None
    """The command that decides a proof, and what its answer means."""


def exhibit(graph: CallGraph, name: str, proof: str | None) -> Exhibit:
    """`name` is qualified, or is the last part of just one function's name. `proof` is `ends`, `tested` or
    a line.
    """
    subjects = [each for each in subjects_of(graph) if not each.loops or (proof or "").isdigit()]
    own = list(
        dict.fromkeys(each for subject in subjects for each in subject.functions if each.module is graph.home)
    )
    matches = [each for each in own if each.qualified_name == name] or [
        each for each in own if each.name == name
    ]
    if not matches or len({each.qualified_name for each in matches}) > 1:
        choices = ", ".join(each.qualified_name for each in matches or own)
        problem = f"{name} is ambiguous" if matches else f"there is no recursive function {name}"
        raise LookupError(f"{problem}; choose from {choices}" if choices else f"{problem}, nor any other")
    examination = Examination(graph, Options(frozenset()))
    cycles = [
        cycle
        for each in subjects
        if matches[0] in each.functions
        for cycle in examination.lowered(each).cycles
    ]
    if not cycles:
        raise LookupError(f"{name} is nested too deeply to analyse")
    procedure = next(
        each for each in cycles[0].program.cycle if each.qualified_name == matches[0].qualified_name
    )
    if proof is None:
        found = _main_counter(cycles[0], procedure)
    elif proof.isdigit():
        found = next((each for cycle in cycles for each in _on_line(cycle, int(proof))), None)
    else:
        found = _ending(cycles[0], tested=proof == "tested")
    if found is None:
        raise LookupError(
            f"the model of {name} is too large to build"
            if proof is None
            else f"the engine has no proof for {name} at {proof}"
        )
    return found


def _main_counter(cycle: Cycle, procedure: Procedure) -> Exhibit | None:
    counters = [
        each
        for each in cycle.counters
        if procedure in each.holders and (each.is_stepped or cycle.limits_on(each))
    ]
    view, roots = View({}), [Root(procedure)]
    if counters:
        counter = min(counters, key=lambda each: (not each.is_stepped, not cycle.limits_on(each)))
        starts = (
            (each.procedure, each.values[counter.holders[each.procedure]])
            for each in known_starts(cycle, counter)
        )
        known = list(dict.fromkeys(Root(each, value) for each, value in starts if isinstance(value, int)))
        counts_down = bool(known) and any(limit.is_floor for limit in cycle.limits_on(counter))
        view, roots = View(counter.holders, -1 if counts_down else 1), known or roots
        if not procedure.is_open:
            roots = [Root(each) for each in cycle.program.procedures if each.is_open]
    relaxation = cycle.explorer.relaxation(view, roots)
    return Exhibit(relaxation.model, relaxation.spans, relaxation.counter) if relaxation else None


def _ending(cycle: Cycle, tested: bool) -> Exhibit | None:
    proof = best_proof(cycle)
    if not tested:
        return _bounded(proof.frames, "frames since a measure last fell", "every way round uses a measure up")
    tests = {
        way for stage in proof.stages for way, each in stage.transitions.items() if each.floor > -math.inf
    }
    untested = frames(proof.succession, set(proof.succession.ways) - tests)
    return _bounded(untested, "frames since a measure was last tested", "every way round passes a test")


def _bounded(rounds: Rounds, counter: str, meaning: str) -> Exhibit:
    return Exhibit(
        rounds.model, rounds.spans, counter, f"`c1pvass bound MODEL` decides it: if bounded, {meaning}"
    )


def _unreachable(relaxation: Relaxation, states: list[str], meaning: str) -> Exhibit:
    model = replace(relaxation.model, final=tuple(states))
    return Exhibit(
        model, relaxation.spans, relaxation.counter, f"`c1pvass cover MODEL 0` decides it: if no, {meaning}"
    )


def _on_line(cycle: Cycle, line: int) -> Iterator[Exhibit]:
    """A finding's line will do, and so will that of a limit."""
    for each in cycle.once(unreached_limits):
        rounds = cycle.once(advance_model, each.limit)
        if rounds and each.evidence.kind == "proof" and line in _lines(each):
            found = _bounded(
                rounds, f"how far {each.limit.variable} has come", "the limit comes only so much nearer"
            )
            question = "`c1pvass cover MODEL 0` decides it: if no, the limit is never reached"
            yield found._replace(question=question) if rounds.model.guards else found
    if cycle.loop:
        return
    for trap in cycle.once(traps):
        if line in [call.span.line for call in trap.calls]:
            yield _unreachable(trap.model, [trap.model.ends[trap.procedures[0]]], "no run returns")
    for arm in (each for each in cycle.once(dead_arms) if each.decision.span.line == line):
        role = "yes" if arm.side else "no"
        (node,) = (
            at for at, mark in cycle.program.find(Mark) if mark.subject is arm.decision and mark.role == role
        )
        for _, relaxation in relaxations(cycle):
            if not relaxation.reaches(node):
                yield _unreachable(relaxation, relaxation.places.get((node, None), []), "that arm never runs")
    if any(limit.span.line == line for limit in cycle.limits):
        yield from filter(None, [_ending(cycle, tested=False)])


def _lines(unreached: Unreached) -> set[int]:
    spans = (unreached.limit.span, unreached.reset, *(way.span for way in unreached.ways))
    return {each.line for each in spans if each}
