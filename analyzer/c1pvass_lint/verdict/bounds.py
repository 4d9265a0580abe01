"""The values that a cycle's counters take, and its greatest depth, by a search from the report's starts."""

from collections.abc import Iterator

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.program.expressions import Const, Variable
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.ranges import ANY_INTEGER, Range
from c1pvass_lint.search.search import Mode
from c1pvass_lint.search.values import Value, Values
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import report_start, with_nones

_MOST_OPTIONAL = 3
_MOST_LEVELS, _FEW_LEVELS = 2_000, 8


def reported_counters(cycle: Cycle) -> list[Counter]:
    """Those that are stepped or limited, and what a stepped one is compared with."""
    settings = {each for limit in cycle.limits if limit.is_stepped for each in limit.others}
    return [
        each
        for each in cycle.counters
        if each.is_stepped or cycle.limits_on(each) or not settings.isdisjoint(each.holders.values())
    ]


def runs(cycle: Cycle, with_callers: bool = False) -> Reach | None:
    """Unless they are asked for, callers count only for a function that is not public."""
    program, explore = cycle.program, cycle.explorer.explore
    is_alone = not with_callers and all(each.is_public for each in program.cycle)
    watched = frozenset(holder for each in cycle.once(reported_counters) for holder in each.holders.values())
    roots = (each for each in (program.cycle if is_alone else program.procedures) if each.is_open)
    starts = [(each, values) for each in roots for values in _starts(cycle, each, watched)]
    mode = Mode(forced=False, patience=min(cycle.options.recursion_limit, _MOST_LEVELS), watched=watched)
    return explore(mode, starts) or explore(mode._replace(patience=_FEW_LEVELS), starts)


def _starts(cycle: Cycle, procedure: Procedure, watched: frozenset[Variable]) -> Iterator[Values]:
    """A counter that may be `None` is tried as that too, or is left unknown."""
    sees, facts = cycle.program.sees, cycle.facts
    shared = (each for each in watched if sees(procedure, each) and each.owner != procedure.number)
    values: Values = dict.fromkeys(shared, ANY_INTEGER)
    values |= report_start(cycle, procedure)
    ranges = sorted((each for each in values if isinstance(values[each], Range)), key=str)
    optional = [each for each in ranges if facts[each].initial == Const(None) or facts[each].is_optional]
    return with_nones(values, optional, _MOST_OPTIONAL)


def searched_depth(cycle: Cycle) -> int | None:
    reach = cycle.once(runs) if cycle.once(reported_counters) else None
    return reach.greatest_depth() if reach else None


def first_values(cycle: Cycle, procedure: Procedure, variable: Variable) -> list[Value]:
    """What it holds when the procedure is called from outside the cycle."""
    reach = cycle.once(runs)
    if reach is None:
        return [report_start(cycle, procedure).get(variable, ANY_INTEGER)] if procedure.is_open else []
    entered = (callee for each in reach.contexts if not each.procedure.in_cycle for callee in each.callees)
    firsts = (each.values for each in (*reach.roots, *entered) if each.procedure is procedure)
    return [each[variable] for each in firsts if variable in each]


def all_values(cycle: Cycle, procedure: Procedure, variable: Variable) -> Range:
    """What it holds whenever the procedure starts, `None` aside."""
    reach = cycle.once(runs)
    values = reach and reach.range_of(variable, procedure)
    return values if values and not cycle.around.ways_back() else ANY_INTEGER


def only_grows(cycle: Cycle, counter: Counter) -> bool:
    """On the calls that can repeat."""
    reach = cycle.once(runs)
    steps = [step for way, step in counter.steps.items() if reach and way.node in reach.repeating_calls]
    return all(step.kind == "shifted" and step.change >= 0 for step in steps) and any(
        step.change for step in steps
    )
