"""What `--report` says of each function of a cycle."""

from collections.abc import Iterable, Iterator

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.program.instructions import Decision, Mark
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span
from c1pvass_lint.defect import Defect, show_value
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.search.values import Value
from c1pvass_lint.verdict import bounds
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.depth import depth_formula
from c1pvass_lint.verdict.ending import is_counted, verdict
from c1pvass_lint.verdict.proof import best_proof, with_limits_on
from c1pvass_lint.verdict.provisos import escapes, provisos
from c1pvass_lint.verdicts import CheckVerdict, CounterVerdict, FunctionVerdict

_BROKEN_LIMIT = ("CPV102", "CPV103", "CPV104", "CPV201", "CPV202", "CPV203")


class Report:
    def __init__(self, cycle: Cycle, defects: list[tuple[str, Defect]]) -> None:
        self._cycle, self._defects = cycle, defects
        self._own = [each for each in cycle.program.cycle if each.span.path == cycle.path]
        self._ends, self._unless = verdict(cycle)

    def functions(self) -> Iterator[FunctionVerdict]:
        cycle, has_depth = self._cycle, self._ends == "counted"
        greatest = cycle.once(bounds.searched_depth) if has_depth else None
        for procedure in self._own:
            depth = depth_formula(best_proof(cycle), procedure) if has_depth else None
            counters = (each for each in cycle.once(bounds.reported_counters) if procedure in each.holders)
            checks = (*self._assertions(procedure), *self._limits(procedure))
            yield FunctionVerdict(
                procedure.qualified_name,
                procedure.span,
                tuple(self._counter(procedure, each) for each in counters),
                greatest or (int(depth) if depth and depth.isdigit() else None),
                tuple(sorted(checks, key=lambda each: each.span)),
                ends=self._ends,
                depth=depth or (str(greatest) if greatest else None),
                unless=self._unless,
            )

    def _found(self, *codes: str) -> Iterator[Defect]:
        return (defect for code, defect in self._defects if code in codes)

    def _counter(self, procedure: Procedure, counter: Counter) -> CounterVerdict:
        cycle, variable = self._cycle, counter.holders[procedure]
        firsts = dict.fromkeys(map(_in_words, bounds.first_values(cycle, procedure, variable)))
        values = bounds.all_values(cycle, procedure, variable)
        is_free = (
            self._ends != "counted" and not cycle.limits_on(counter) and bounds.only_grows(cycle, counter)
        )
        return CounterVerdict(
            variable.name,
            " or ".join(firsts) or "what the rest of the cycle passes",
            values.low,
            values.high,
            is_free or any(variable in each.about for each in self._found("CPV304")),
        )

    def _assertions(self, procedure: Procedure) -> Iterator[CheckVerdict]:
        """A caller's are listed under the first function of the cycle that is in this file."""
        program, path = self._cycle.program, self._cycle.path
        callers = [each for each in program.procedures if not each.in_cycle and each.span.path == path]
        for node, mark in program.find(Mark, procedure, *(callers if procedure is self._own[0] else ())):
            match mark:
                case Mark(role="no", subject=Decision(kind="assert", is_inlined=False) as decision):
                    yield self._assertion(decision, node, is_a_callers=node not in procedure.nodes)

    def _assertion(self, decision: Decision, failure: int, is_a_callers: bool) -> CheckVerdict:
        cycle, check = self._cycle, CheckVerdict("assertion", decision.span, decision.text, "unknown")
        if defect := next((each for each in self._found("CPV301") if each.span == decision.span), None):
            return check._replace(verdict="fails", evidence=defect.evidence.kind)
        reach = cycle.once(bounds.runs, True) if is_a_callers else cycle.once(bounds.runs)
        if not reach or reach.reaches(failure):
            return check
        doubts = cycle.around.ways_back()
        return (
            check._replace(unless=doubts) if doubts else check._replace(verdict="holds", evidence="exhausted")
        )

    def _limits(self, procedure: Procedure) -> Iterable[CheckVerdict]:
        """One for each condition as it is written: that of the counter that moves, if it tests several."""
        found: dict[Span, CheckVerdict] = {}
        own = (each for each in self._cycle.limits if each.procedure is procedure)
        for limit in sorted(own, key=lambda each: not each.is_stepped):
            decision = limit.branch.decision
            span, text = (
                (decision.span, decision.text) if decision else (limit.span, f"the test of {limit.variable}")
            )
            if span not in found and not (decision and decision.kind == "assert"):
                check = self._limit(limit, CheckVerdict("limit", span, text, "unknown"))
                if limit.counter or check.verdict == "fails":
                    found[span] = check
        return found.values()

    def _limit(self, limit: Limit, check: CheckVerdict) -> CheckVerdict:
        cycle = self._cycle
        if defect := next(
            (each for each in self._found(*_BROKEN_LIMIT) if limit.variables & each.about), None
        ):
            return check._replace(verdict="fails", evidence=defect.evidence.kind)
        sides = (cycle.counter_in(limit.procedure, each) for each in (limit.variable, *limit.others))
        if not limit.counter or self._ends == "never" or not any(each.is_stepped for each in sides):
            return check
        if self._ends == "counted":
            is_proved = best_proof(cycle).ends == "counted"
            return check._replace(verdict="holds", evidence="proof" if is_proved else "exhausted")
        if is_counted(cycle):
            return check._replace(unless=cycle.around.ways_back())
        hopeful = cycle.once(with_limits_on)
        return check._replace(unless=provisos(cycle, hopeful) if hopeful.ends else escapes(cycle, limit))


def _in_words(value: Value) -> str:
    if isinstance(value, Range) and value.low is not None and value.high is None:
        return f"any integer from {value.low} up"
    return show_value(value) if value is None or isinstance(value, int | Range) else "any value"
