"""What a limit takes for granted, where it is not proved to hold."""

import math
from collections.abc import Iterator

from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.measure import Measure
from c1pvass_frontend.measures.terms import minus, symbols
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Effect
from c1pvass_frontend.program.linear import Linear
from c1pvass_lint.defect import name_of
from c1pvass_lint.findings import Note
from c1pvass_lint.verdict.candidates import measure_of
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import Proof, best_proof, by_counting, with_limits_on

_MOST_NOTES = 8
_OFF = "this limit is switched off, or its counter starts past it"
_MOVES = "what this tests changes meanwhile"

Notes = tuple[Note, ...]


def provisos(cycle: Cycle, hopeful: Proof) -> Notes:
    """What a proof with the limits switched on takes for granted."""
    symbols = (symbol for stage in hopeful.stages for symbol in stage.measure.volatile)
    volatile = {each for symbol in symbols for each in symbol.inputs}
    limits = [each for each in cycle.limits if each.is_stepped] or cycle.limits
    notes = list(_changes(cycle, volatile))
    if volatile and not notes:
        notes = [Note(each.span, _MOVES) for each in limits]
    as_started = by_counting(cycle, best_proof(cycle).succession, is_hopeful=True)
    if not volatile or as_started.remaining != cycle.once(with_limits_on).remaining:
        notes += (Note(each.span, _OFF) for each in limits)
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


def escapes(cycle: Cycle, limit: Limit) -> Notes:
    """The calls that do not bring a limit nearer, or do not pass it, if it would stop the others."""
    exact, hopeful = cycle.once(measure_of, limit), cycle.once(with_limits_on)
    succession, measure = hopeful.succession, exact or _counter_alone(cycle, limit)
    across = {way: measure.across(way, succession.invariants) for way in succession.ways} if measure else {}
    passing = limit.stop and limit.stop.negated
    tested = {way for way in across if across[way].floor > -math.inf or passing in way.state.conditions}
    kept = [way for way in across if across[way].fall >= 0]
    if tested.isdisjoint(kept) or not any(each.fall > 0 for each in across.values()):
        return ()
    left = [way for way in hopeful.remaining if way in kept]
    idle = [way for way in hopeful.remaining if way not in kept]
    idle += succession.repeating(way for way in left if across[way].fall == 0)
    untested = succession.repeating(way for way in left if way not in tested and way not in idle)
    notes = [] if exact else [Note(limit.span, _MOVES)]
    notes += (Note(way.span, f"this call of {name_of(way.callee)} repeats without counting") for way in idle)
    notes += (_around(limit, way) for way in untested)
    return (*list(dict.fromkeys(notes))[:_MOST_NOTES], *cycle.around.ways_back()) if notes else ()


def _counter_alone(cycle: Cycle, limit: Limit) -> Measure | None:
    """For a limit that is looked up anew in each round."""
    if not limit.counter or not limit.direction:
        return None
    inputs = {each: cycle.setting.terms.input(holder) for each, holder in limit.counter.holders.items()}
    forms = {each: minus(0, form) if limit.direction > 0 else form for each, form in inputs.items()}
    return Measure({each: form for each, form in forms.items() if isinstance(form, Linear)})


def _around(limit: Limit, way: Way) -> Note:
    switches = (symbol for each in way.state.conditions for symbol in symbols(each.form))
    if any(
        each.kind in ("none", "truth") and each.inputs <= limit.others for each in switches if each.inputs
    ):
        return Note(limit.span, _OFF)
    return Note(way.span, f"this call of {name_of(way.callee)} repeats without meeting the limit")
