"""What holds for each function of a cycle, from the start values that the summary names."""

from collections.abc import Iterator
from functools import reduce

from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Branch, Decision, Mark
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.contexts import Context, Reach
from c1pvass_lint.search.ranges import ANY_INTEGER, Range, as_range, clip, hull
from c1pvass_lint.search.search import Mode
from c1pvass_lint.search.values import Value, Values
from c1pvass_lint.study.counters import Counter, find_counters, on_cycles
from c1pvass_lint.study.defect import Defect, show_value
from c1pvass_lint.study.starts import NO_LIMIT, at_rest
from c1pvass_lint.study.study import Study
from c1pvass_lint.verdicts import CheckVerdict, CounterVerdict, FunctionVerdict

_BROKEN_LIMIT = ("CPV102", "CPV103", "CPV104", "CPV201", "CPV202", "CPV203")
_RUNAWAY = ("CPV304",)


def summarise(study: Study, defects: list[tuple[str, Defect]]) -> list[FunctionVerdict]:
    program = study.program
    settings = {
        symbol
        for counter in study.counters
        if counter.is_stepped
        for limit in counter.limits
        for symbol in limit.others
    }
    counters = [
        each
        for each in study.counters
        if each.is_stepped or each.limits or settings & {*each.holders.values()}
    ]
    watched = frozenset(holder for counter in counters for holder in counter.holders.values())
    mode = Mode(forced=False, patience=min(study.options.recursion_limit, 2000), watched=watched)
    starts = [(each, _start(study, each, watched)) for each in program.procedures if each.is_open]
    reach = study.explore(mode, starts) or study.explore(mode._replace(patience=8), starts)
    depth = _greatest_depth(reach) if reach else None
    return [
        FunctionVerdict(
            procedure.qualified_name,
            procedure.span,
            tuple(_counter(reach, procedure, each, defects) for each in counters if procedure in each.holders)
            if reach
            else (),
            depth,
            tuple(
                sorted(
                    (
                        *_assertions(study, reach, procedure, defects),
                        *_limits(study, reach, procedure, defects),
                    ),
                    key=lambda check: check.span,
                )
            ),
            "the search ran out of budget" if study.gave_up else None,
        )
        for procedure in program.cycle
        if procedure.span.path == study.path
    ]


def _start(study: Study, procedure: Procedure, watched: frozenset[Variable]) -> Values:
    """A default or an initial value if there is one that is a real number; else any integer from 0 up."""
    known, values = at_rest(study, procedure), Values()
    for variable in (each for each in watched if study.program.sees(procedure, each)):
        value, bounds = known.get(variable), study.program.facts[variable].declared
        if isinstance(value, int) and 0 <= value < NO_LIMIT:
            values[variable] = value
        else:
            anything = Range(0, None) if variable in procedure.parameters else ANY_INTEGER
            values[variable] = next(
                each for each in (clip(anything, bounds.lowest, bounds.highest), anything) if each is not None
            )
    return values


def _spread(values: list[Value]) -> Range:
    numbers = [value for value in values if isinstance(value, int | Range)]
    return as_range(reduce(hull, numbers)) if numbers and len(numbers) == len(values) else ANY_INTEGER


def _counter(
    reach: Reach, procedure: Procedure, counter: Counter, defects: list[tuple[str, Defect]]
) -> CounterVerdict:
    variable = counter.holders[procedure]
    entering = [
        *reach.roots,
        *(callee for each in reach.contexts if not each.procedure.in_cycle for callee in each.callees),
    ]
    firsts = [
        each.values[variable] for each in entering if each.procedure is procedure and variable in each.values
    ]
    words = dict.fromkeys(map(_in_words, firsts))
    values = _spread(list(reach.values_of(variable, procedure)))
    runs_away = any(code in _RUNAWAY and variable in defect.about for code, defect in defects)
    return CounterVerdict(
        variable.name,
        " or ".join(words) or "what the rest of the cycle passes",
        values.low,
        values.high,
        runs_away or (not counter.limits and _only_grows(reach, counter)),
    )


def _only_grows(reach: Reach, counter: Counter) -> bool:
    """Whether calls that add to it can follow each other without end, as far as the code shows."""
    steps = [step for step in counter.steps if step.node in reach.repeating_calls()]
    return all(step.kind == "shifted" and step.change >= 0 for step in steps) and any(
        step.change for step in steps
    )


def _in_words(value: Value) -> str:
    if isinstance(value, Range) and value.low is not None and value.high is None:
        return f"any integer from {value.low} up"
    return show_value(value) if value is None or isinstance(value, int | Range) else "any value"


def _greatest_depth(reach: Reach) -> int | None:
    if reach.repeating_calls():
        return None
    depths: dict[Context, int] = {}
    pending = list(reach.roots)
    while pending:
        context = pending[-1]
        if unknown := [callee for callee in context.callees if callee not in depths]:
            pending += unknown
        else:
            depths[pending.pop()] = context.procedure.in_cycle + max(
                (depths[each] for each in context.callees), default=0
            )
    return max(depths.values(), default=0) or None


def _assertions(
    study: Study, reach: Reach | None, procedure: Procedure, defects: list[tuple[str, Defect]]
) -> Iterator[CheckVerdict]:
    for node, mark in study.program.find(Mark, procedure):
        decision = mark.subject
        if (
            isinstance(decision, Decision)
            and decision.kind == "assert"
            and mark.role == "no"
            and not decision.is_inlined
        ):
            if any(code == "CPV301" and defect.span == decision.span for code, defect in defects):
                yield CheckVerdict("assertion", decision.span, decision.text, "fails")
            else:
                yield CheckVerdict(
                    "assertion",
                    decision.span,
                    decision.text,
                    "holds" if reach and not reach.reaches(node) else "unknown",
                )


def _limits(
    study: Study, reach: Reach | None, procedure: Procedure, defects: list[tuple[str, Defect]]
) -> Iterator[CheckVerdict]:
    seen = set()
    for counter in sorted(study.counters, key=lambda each: not each.is_stepped):
        is_broken = any(code in _BROKEN_LIMIT and counter.copies & defect.about for code, defect in defects)
        for limit in counter.limits:
            decision = study.program.at(Branch, limit.node).decision
            span, text = (
                (decision.span, decision.text) if decision else (limit.span, f"the test of {limit.variable}")
            )
            if (
                limit.procedure is procedure
                and span not in seen
                and not (decision and decision.kind == "assert")
            ):
                seen.add(span)
                is_suspect = any(counter.copies & defect.about for _, defect in defects)
                holds = (
                    reach is not None
                    and counter.is_stepped
                    and not is_suspect
                    and _is_well_founded(study, reach, counter)
                )
                yield CheckVerdict(
                    "limit", span, text, "fails" if is_broken else "holds" if holds else "unknown"
                )


def _is_well_founded(study: Study, reach: Reach, counter: Counter) -> bool:
    """Whether no call repeats, or each cycle takes the counter nearer to a bound that it never passes."""
    repeating = reach.repeating_calls()
    if not repeating or counter.is_shared:
        return not repeating
    exact = find_counters(study.flow, study.all_paths, [counter.variable])[0]
    steps = [step for step in exact.steps if step.node in repeating]
    if (
        any(step.kind != "shifted" for step in steps)
        or repeating - {step.node for step in steps}
        or on_cycles(steps, lambda step: not step.change)
    ):
        return False
    values = _spread(
        [
            value
            for each in {step.caller for step in steps}
            for value in reach.values_of(exact.holders[each], each)
        ]
    )
    return (values.high is not None and all(step.change >= 0 for step in steps)) or (
        values.low is not None and all(step.change <= 0 for step in steps)
    )
