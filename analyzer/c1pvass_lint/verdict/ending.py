"""What ends a cycle; and where there is no proof, what stands in its way."""

from contextlib import suppress
from typing import NamedTuple

from c1pvass_frontend.measures.size import Size, sizes
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Form, Variable, bases, reads
from c1pvass_frontend.program.instructions import Argument, Mark
from c1pvass_lint.search.search import OutOfBudget
from c1pvass_lint.verdict.bounds import searched_depth
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import (
    best_proof,
    by_any_measure,
    from_any_start,
    with_limits_on,
)
from c1pvass_lint.verdict.provisos import Notes, provisos
from c1pvass_lint.verdict.trap import traps
from c1pvass_lint.verdicts import Ending
from c1pvass_lint.witnesses.divergence import endless_start


class Verdict(NamedTuple):
    ends: Ending
    unless: Notes = ()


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
    return Verdict("outside" if _is_up_to_the_world(cycle, hopeful.remaining) else "unknown")


def _despite(cycle: Cycle, doubts: Notes) -> Verdict:
    """If the data never grows, the calls that come back with a part of it cannot go on for ever. They may
    bring any other values, and leave any in the variables that the cycle shares.
    """
    proof, flow = cycle.once(by_any_measure, cycle.once(from_any_start), False), cycle.flow
    kinds = {stage.measure.kind for stage in proof.stages}
    if not proof.ends or "visited" in kinds or not flow.shared.isdisjoint(flow.steering):
        return Verdict("unknown", doubts)
    for size in (each for each in sizes(cycle.ways) if type(each) is Size and not each.wrapping):
        falls = {way: size.across(way, {}).fall for way in cycle.ways}
        if len(size.holders) == len(cycle.program.cycle) and min(falls.values()) >= 0 < max(falls.values()):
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


def _is_up_to_the_world(cycle: Cycle, ways: list[Way]) -> bool:
    """Whether the program uses nothing up on them, or goes on with what it reads from a disk or a network."""
    flow = cycle.flow
    read = flow.made_from(
        each.subject
        for each in cycle.find(Mark)
        if isinstance(each.subject, Variable) and each.role == "read"
    )
    own = [way for way in ways if not any(read & reads(each.value) for each in _changed(way))]
    if not (repeating := cycle.once(with_limits_on).succession.repeating(own)):
        ordered = bases(*(each for each in cycle.tests if getattr(each, "symbol", "") in ("<", "<=")))
        return bool(ways) and all(ordered.isdisjoint(way.changed) for way in ways)
    tested = reads(*(each for each in cycle.tests if getattr(each, "symbol", "") != "is")) - read
    filled = (each.subject.parts[0] for each in cycle.find(Mark) if isinstance(each.subject, Form))
    written = reads(*filled) | flow.shared
    changed = {each.parameter for way in repeating for each in _changed(way)}
    steady = (each.copies for each in cycle.counters if each.is_steady)
    used = tested & flow.made_from((written | changed).difference(*steady))
    is_steered = cycle.stepped & flow.steering
    return not (used or changed - flow.integers - written or is_steered or cycle.program.consumes_input)


def _changed(way: Way) -> list[Argument]:
    return [each for each in way.arguments if each.parameter in way.changed]
