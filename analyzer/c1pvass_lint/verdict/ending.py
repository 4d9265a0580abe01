"""What ends a cycle; and where there is no proof, what stands in its way."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.size import Size, sizes
from c1pvass_frontend.measures.ways import Succession, Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Effect
from c1pvass_lint.defect import name_of
from c1pvass_lint.findings import Note
from c1pvass_lint.search.search import OutOfBudget
from c1pvass_lint.verdict.bounds import searched_depth
from c1pvass_lint.verdict.candidates import measure_of
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import (
    Proof,
    by_any_measure,
    by_counting,
    from_any_start,
    from_its_starts,
    with_limits_on,
)
from c1pvass_lint.verdict.trap import traps
from c1pvass_lint.verdicts import Ending
from c1pvass_lint.witnesses.divergence import endless_start

_MOST_NOTES = 8

Notes = tuple[Note, ...]


class Verdict(NamedTuple):
    ends: Ending
    unless: Notes = ()


def best_proof(cycle: Cycle) -> Proof:
    return cycle.once(by_any_measure, cycle.once(from_its_starts), False)


def is_counted(cycle: Cycle) -> bool:
    """As far as the calls that are followed go."""
    return best_proof(cycle).ends == "counted" or cycle.once(searched_depth) is not None


def verdict(cycle: Cycle) -> Verdict:
    with suppress(OutOfBudget):
        if any(not each.may_raise for each in cycle.once(traps)) or cycle.once(endless_start):
            return Verdict("never")
    if proved := "counted" if is_counted(cycle) else best_proof(cycle).ends:
        doubts = cycle.around.ways_back()
        return Verdict(proved) if not doubts else _despite(cycle, doubts)
    hopeful = cycle.once(by_any_measure, cycle.once(with_limits_on), True)
    if hopeful.ends:
        return Verdict("unknown", provisos(cycle, hopeful))
    return Verdict("outside" if _uses_nothing_up(cycle, hopeful.remaining) else "unknown")


def _despite(cycle: Cycle, doubts: Notes) -> Verdict:
    """If the data never grows, the calls that come back with a part of it cannot go on for ever. They may
    bring any other values, and leave any in the variables that the cycle shares.
    """
    proof, flow = cycle.once(by_any_measure, cycle.once(from_any_start), False), cycle.flow
    written = frozenset[Variable]().union(*(flow.written[each] for each in cycle.program.cycle))
    kinds = {stage.measure.kind for stage in proof.stages}
    if not proof.ends or "visited" in kinds or not written.isdisjoint(flow.steering):
        return Verdict("unknown", doubts)
    for size in (each for each in sizes(cycle.ways) if type(each) is Size and not each.wrapping):
        falls = {way: size.across(way, {}).fall for way in cycle.ways}
        if len(size.holders) == len(cycle.program.cycle) and min(falls.values()) >= 0:
            level_with: dict[int, list[int]] = {}
            for way in (each for each in falls if not falls[each]):
                level_with.setdefault(way.caller.number, []).append(way.callee.number)
            left = cycle.around.ways_up(
                {each.number: name.name for each, name in size.holders.items()}, level_with
            )
            if not left:
                return Verdict("data")
            doubts = left if proof.ends == "data" else doubts
    return Verdict("unknown", doubts)


def _uses_nothing_up(cycle: Cycle, ways: list[Way]) -> bool:
    idle = (each.copies for each in cycle.counters if each.is_steady or not cycle.limits_on(each))
    changed = cycle.flow.shared_integers.union(*(way.changed for way in ways))
    is_steered = any(each.is_stepped and each.copies & cycle.flow.steering for each in cycle.counters)
    return bool(ways) and not (changed.difference(*idle) or is_steered or cycle.program.consumes_input)


def provisos(cycle: Cycle, hopeful: Proof) -> Notes:
    """What a proof with the limits switched on takes for granted."""
    symbols = (symbol for stage in hopeful.stages for symbol in stage.measure.volatile)
    volatile = {each for symbol in symbols for each in symbol.inputs}
    limits = [each for each in cycle.limits if each.counter and each.counter.is_stepped] or cycle.limits
    notes = list(_changes(cycle, volatile))
    if volatile and not notes:
        notes = [Note(each.span, "what this tests changes meanwhile") for each in limits]
    as_started = by_counting(cycle, best_proof(cycle).succession, is_hopeful=True)
    if not volatile or as_started.remaining != cycle.once(with_limits_on).remaining:
        notes += (
            Note(each.span, "this limit is switched off, or its counter starts past it") for each in limits
        )
    notes = notes or [Note(cycle.program.cycle[0].span, "what it has visited changes meanwhile")]
    return (*list(dict.fromkeys(notes))[:_MOST_NOTES], *cycle.around.ways_back())


def _changes(cycle: Cycle, variables: set[Variable]) -> Iterator[Note]:
    exposed = cycle.setting.exposed
    for effect in (each for each in cycle.find(Effect) if each.kind in ("change", "call")):
        changed = [
            each for each in variables if (effect.spoils(each) if each in exposed else each in effect.reads)
        ]
        if changed:
            yield Note(effect.span, f"this may change {' or '.join(sorted(map(str, changed)))}")


def uncounted_calls(cycle: Cycle, limit: Limit) -> Notes:
    """Those that do not bring a limit nearer, if the others alone would be stopped by it."""
    measure, hopeful = cycle.once(measure_of, limit), cycle.once(with_limits_on)
    succession, known = hopeful.succession, hopeful.succession.invariants
    falls = {way: measure.across(way, known).fall for way in succession.ways} if measure else {}
    if not any(each > 0 for each in falls.values()):
        return ()
    blamed = [way for way in hopeful.remaining if falls[way] < 0]
    blamed += succession.repeating(way for way in hopeful.remaining if falls[way] == 0)
    rest = Succession((way for way in succession.ways if way not in blamed), known)
    if not blamed or not by_counting(cycle, rest, is_hopeful=True).ends:
        return ()
    notes = (Note(way.span, f"this call of {name_of(way.callee)} repeats without counting") for way in blamed)
    return (*dict.fromkeys(notes), *cycle.around.ways_back())
