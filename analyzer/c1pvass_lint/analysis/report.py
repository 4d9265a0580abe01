"""A cycle's verdict, and what holds for each of its functions from the starts that the report names."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, reduce
from itertools import product

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.ways import Succession
from c1pvass_frontend.program.expressions import Const, Variable
from c1pvass_frontend.program.instructions import Decision, Effect, Mark
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.defect import Defect, name_of, show_value
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.ranges import ANY_INTEGER, Range, as_range, hull
from c1pvass_lint.search.search import Mode, OutOfBudget
from c1pvass_lint.search.values import Value, Values
from c1pvass_lint.verdict.candidates import measure_of
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.depth import depth_formula
from c1pvass_lint.verdict.proof import Proof, by_any_measure, by_counting, from_its_starts, with_limits_on
from c1pvass_lint.verdict.trap import traps
from c1pvass_lint.verdicts import CheckVerdict, CounterVerdict, Ending, FunctionVerdict
from c1pvass_lint.witnesses.divergence import endless_start
from c1pvass_lint.witnesses.starts import report_start

_BROKEN_LIMIT = ("CPV102", "CPV103", "CPV104", "CPV201", "CPV202", "CPV203")
_MOST_NOTES = 8
_MOST_OPTIONAL = 3


class Report:
    def __init__(self, cycle: Cycle, defects: list[tuple[str, Defect]]) -> None:
        self._cycle, self._program, self._defects = cycle, cycle.program, defects
        settings = {
            each
            for limit in cycle.limits
            if limit.counter and limit.counter.is_stepped
            for each in limit.others
        }
        self._counters = [
            each
            for each in cycle.counters
            if each.is_stepped or cycle.limits_on(each) or settings & {*each.holders.values()}
        ]

    def functions(self) -> Iterator[FunctionVerdict]:
        ends, unless = self._ending
        greatest = self._searched_depth if ends == "counted" else None
        for procedure in (each for each in self._program.cycle if each.span.path == self._cycle.path):
            depth = depth_formula(self._proof, procedure) if ends == "counted" else None
            yield FunctionVerdict(
                procedure.qualified_name,
                procedure.span,
                tuple(self._counter(procedure, each) for each in self._counters if procedure in each.holders),
                greatest or (int(depth) if depth and depth.isdigit() else None),
                tuple(
                    sorted(
                        (*self._assertions(procedure), *self._limits(procedure)), key=lambda each: each.span
                    )
                ),
                ends=ends,
                depth=depth or (str(greatest) if greatest else None),
                unless=unless,
            )

    @cached_property
    def _proof(self) -> Proof:
        return self._cycle.once(by_any_measure, self._cycle.once(from_its_starts), False)

    @cached_property
    def _doubts(self) -> tuple[Note, ...]:
        return self._cycle.around.ways_back()[:_MOST_NOTES]

    @cached_property
    def _ending(self) -> tuple[Ending, tuple[Note, ...]]:
        cycle = self._cycle
        with suppress(OutOfBudget):
            if any(not each.may_raise for each in cycle.once(traps)) or cycle.once(endless_start):
                return "never", ()
        proved = "counted" if self._proof.ends != "counted" and self._searched_depth else self._proof.ends
        if proved:
            return "unknown" if self._doubts else proved, self._doubts
        hopeful = cycle.once(by_any_measure, cycle.once(with_limits_on), True)
        if hopeful.ends:
            return "unknown", (*self._provisos(hopeful), *self._doubts)
        idle = frozenset[Variable]().union(
            *(each.copies for each in cycle.counters if each.is_steady or not cycle.limits_on(each))
        )
        is_still = (
            all(idle.issuperset(way.changed) for way in hopeful.remaining)
            and idle >= cycle.flow.shared_integers
        )
        is_moved = any(each.is_stepped and each.copies & cycle.flow.steering for each in cycle.counters)
        return (
            "outside"
            if hopeful.remaining and is_still and not is_moved and not self._program.consumes_input
            else "unknown",
            (),
        )

    def _provisos(self, hopeful: Proof) -> tuple[Note, ...]:
        """What a proof with the limits switched on takes for granted."""
        volatile = {
            each for stage in hopeful.stages for symbol in stage.measure.volatile for each in symbol.inputs
        }
        effects = (
            each
            for _, each in self._program.find(Effect, *self._program.cycle)
            if each.kind in ("change", "call")
        )
        exposed = volatile.intersection(self._cycle.setting.exposed)
        notes = [
            Note(effect.span, f"this may change {names}")
            for effect in effects
            if (
                names := " or ".join(
                    sorted(
                        each.name
                        for each in volatile
                        if (effect.spoils(each) if each in exposed else each in effect.reads)
                    )
                )
            )
        ]
        tests = [
            each for each in self._cycle.limits if each.counter and each.counter.is_stepped
        ] or self._cycle.limits
        if volatile and not notes:
            notes = [Note(each.span, "what this tests changes meanwhile") for each in tests]
        if (
            not volatile
            or by_counting(self._cycle, self._proof.succession, True).remaining
            != self._cycle.once(with_limits_on).remaining
        ):
            notes += [
                Note(each.span, "this limit is switched off, or its counter starts past it") for each in tests
            ]
        return tuple(
            dict.fromkeys(
                notes or [Note(self._program.cycle[0].span, "what it has visited changes meanwhile")]
            )
        )[:_MOST_NOTES]

    def _explored(self, procedures: list[Procedure]) -> Reach | None:
        watched = frozenset(holder for counter in self._counters for holder in counter.holders.values())
        mode = Mode(forced=False, patience=min(self._cycle.options.recursion_limit, 2000), watched=watched)
        starts = [
            (each, values) for each in procedures if each.is_open for values in self._starts(each, watched)
        ]
        explore = self._cycle.explorer.explore
        return explore(mode, starts) or explore(mode._replace(patience=8), starts)

    def _starts(self, procedure: Procedure, watched: frozenset[Variable]) -> Iterator[Values]:
        """A counter that may be `None` is tried as that too, or is left unknown."""
        facts = self._program.facts
        values: Values = {
            each: ANY_INTEGER
            for each in watched
            if self._program.sees(procedure, each) and each.owner != procedure.number
        }
        values |= report_start(self._cycle, procedure)
        optional = [
            each
            for each in values
            if isinstance(values[each], Range)
            and (facts[each].initial == Const(None) or facts[each].is_optional)
        ]
        sure = {each: value for each, value in values.items() if each not in optional}
        for choice in product(*((values[each], None) for each in sorted(optional, key=str)[:_MOST_OPTIONAL])):
            yield sure | dict(zip(sorted(optional, key=str), choice, strict=False))

    @cached_property
    def _reach(self) -> Reach | None:
        """Callers count only for a function that is not public."""
        is_public = all(each.is_public for each in self._program.cycle)
        return self._explored(self._program.cycle if is_public else list(self._program.procedures))

    @cached_property
    def _searched_depth(self) -> int | None:
        return self._reach.greatest_depth() if self._counters and self._reach else None

    def _counter(self, procedure: Procedure, counter: Counter) -> CounterVerdict:
        variable, reach = counter.holders[procedure], self._reach
        outside = (
            callee
            for each in (reach.contexts if reach else ())
            if not each.procedure.in_cycle
            for callee in each.callees
        )
        firsts = [
            each.values[variable]
            for each in (*(reach.roots if reach else ()), *outside)
            if each.procedure is procedure and variable in each.values
        ]
        if not reach and procedure.is_open:
            firsts = [report_start(self._cycle, procedure).get(variable, ANY_INTEGER)]
        seen = list(reach.values_of(variable, procedure)) if reach else []
        numbers = [each for each in seen if isinstance(each, int | Range)]
        is_known = (
            numbers and len(numbers) == len([each for each in seen if each is not None]) and not self._doubts
        )
        values = as_range(reduce(hull, numbers)) if is_known else ANY_INTEGER
        steps = [step for way, step in counter.steps.items() if reach and way.node in reach.repeating_calls]
        only_grows = all(step.kind == "shifted" and step.change >= 0 for step in steps) and any(
            step.change for step in steps
        )
        return CounterVerdict(
            variable.name,
            " or ".join(dict.fromkeys(map(_in_words, firsts))) or "what the rest of the cycle passes",
            values.low,
            values.high,
            any(code == "CPV304" and variable in each.about for code, each in self._defects)
            or (only_grows and not self._cycle.limits_on(counter) and self._ending[0] != "counted"),
        )

    def _assertions(self, procedure: Procedure) -> Iterator[CheckVerdict]:
        """A caller's are listed under the first function of the cycle that is in this file."""
        own = [each for each in self._program.cycle if each.span.path == self._cycle.path]
        callers = [
            each
            for each in self._program.procedures
            if not each.in_cycle and procedure is own[0] and each.span.path == self._cycle.path
        ]
        for node, mark in self._program.find(Mark, procedure, *callers):
            decision = mark.subject
            if (
                not isinstance(decision, Decision)
                or decision.kind != "assert"
                or mark.role != "no"
                or decision.is_inlined
            ):
                continue
            check = CheckVerdict("assertion", decision.span, decision.text, "unknown")
            reach = self._reach if node in procedure.nodes else self._explored(list(self._program.procedures))
            if failure := next(
                (each for code, each in self._defects if code == "CPV301" and each.span == decision.span),
                None,
            ):
                yield check._replace(verdict="fails", evidence=failure.evidence.kind)
            elif reach and not reach.reaches(node):
                yield (
                    check._replace(unless=self._doubts)
                    if self._doubts
                    else check._replace(verdict="holds", evidence="exhausted")
                )
            else:
                yield check

    def _limits(self, procedure: Procedure) -> Iterator[CheckVerdict]:
        found: dict[object, CheckVerdict] = {}
        for limit in sorted(
            self._cycle.limits, key=lambda each: not (each.counter and each.counter.is_stepped)
        ):
            decision = limit.branch.decision
            span, text = (
                (decision.span, decision.text) if decision else (limit.span, f"the test of {limit.variable}")
            )
            if (
                limit.procedure is procedure
                and span not in found
                and not (decision and decision.kind == "assert")
            ):
                check = self._limit(limit, CheckVerdict("limit", span, text, "unknown"))
                found |= {span: check} if limit.counter or check.verdict == "fails" else {}
        return iter(found.values())

    def _limit(self, limit: Limit, check: CheckVerdict) -> CheckVerdict:
        cycle, (ends, unless) = self._cycle, self._ending
        if broken := next(
            (each for code, each in self._defects if code in _BROKEN_LIMIT and limit.variables & each.about),
            None,
        ):
            return check._replace(verdict="fails", evidence=broken.evidence.kind)
        if (
            not limit.counter
            or ends == "never"
            or not (
                limit.counter.is_stepped
                or any(cycle.counter_in(limit.procedure, each).is_stepped for each in limit.others)
            )
        ):
            return check
        if ends == "counted":
            return check._replace(
                verdict="holds", evidence="proof" if self._proof.ends == "counted" else "exhausted"
            )
        if self._proof.ends == "counted" or self._searched_depth:
            return check._replace(unless=unless)
        hopeful = cycle.once(with_limits_on)
        if hopeful.ends:
            return check._replace(unless=(*self._provisos(hopeful), *self._doubts))
        return check._replace(unless=self._detours(limit, hopeful))

    def _detours(self, limit: Limit, hopeful: Proof) -> tuple[Note, ...]:
        """The calls that do not bring the limit nearer, if the others alone would be stopped by it."""
        measure, succession = self._cycle.once(measure_of, limit), hopeful.succession
        falls = (
            {way: measure.across(way, succession.invariants).fall for way in hopeful.succession.ways}
            if measure
            else {}
        )
        if not any(each > 0 for each in falls.values()):
            return ()
        blamed = [way for way in hopeful.remaining if falls[way] < 0]
        blamed += succession.repeating(way for way in hopeful.remaining if falls[way] == 0)
        rest = Succession((way for way in succession.ways if way not in blamed), succession.invariants)
        notes = (
            Note(way.span, f"this call of {name_of(way.callee)} repeats without counting") for way in blamed
        )
        return (
            (*dict.fromkeys(notes), *self._doubts)
            if blamed and by_counting(self._cycle, rest, True).ends
            else ()
        )


def _in_words(value: Value) -> str:
    if isinstance(value, Range) and value.low is not None and value.high is None:
        return f"any integer from {value.low} up"
    return show_value(value) if value is None or isinstance(value, int | Range) else "any value"
