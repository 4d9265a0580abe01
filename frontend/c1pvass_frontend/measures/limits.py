"""Limits: the tests of a number that can stop a cycle."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter, Step
from c1pvass_frontend.measures.terms import Condition, Number, Symbol, inputs_of, is_exact, single, symbols
from c1pvass_frontend.measures.walk import Walk
from c1pvass_frontend.program.expressions import Binary, Compare, Const, Fault, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Assign, Branch
from c1pvass_frontend.program.linear import Linear, combine
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span

_VALIDATION_ERRORS = ("ValueError", "TypeError", "AssertionError")
_NO_NUMBERS = ("none", "equals", "member", "truth")
_NEITHER: tuple[frozenset[int], frozenset[int]] = frozenset(), frozenset()


@dataclass(frozen=True, eq=False)
class Limit:
    walk: Walk
    node: int
    branch: Branch
    side: bool
    """The side of the branch that stops."""
    stop: Condition | None
    """When it stops, in terms of the inputs. `None` if the test always sees the same numbers."""
    guarded: frozenset[int]
    """The calls that it prevents."""
    is_total: bool
    """The cycle does not go round at all after the stop."""
    variable: Variable
    """Which of those that it tests is meant to count."""
    counter: Counter | None = None
    restart: Assign | None = None
    """In place of a counter: where the variable is set afresh before each test."""

    @property
    def procedure(self) -> Procedure:
        return self.walk.procedure

    @property
    def span(self) -> Span:
        return self.branch.span

    @property
    def variables(self) -> frozenset[Variable]:
        """All that hold its count at one time or another."""
        return self.counter.copies if self.counter else frozenset(self.walk.flow.relatives(self.variable))

    @property
    def is_stepped(self) -> bool:
        return self.counter is not None and self.counter.is_stepped

    @property
    def steps(self) -> Collection[Step]:
        return self.counter.steps.values() if self.counter else ()

    @property
    def tests(self) -> list[Condition | bool | None]:
        """What its branch asks, on each path to it."""
        return [self.walk.tests[each] for each in self.walk.states[self.node]]

    @cached_property
    def _factor(self) -> int:
        own = symbols(self.walk.terms.input(self.variable))[0]
        return self.stop.form.coefficient(own) if self.stop else 0

    @property
    def direction(self) -> int:
        """1 if a high counter stops, -1 if a low one does, 0 for a test of equality."""
        return 0 if not self.stop or self.stop.relation == "==" else -1 if self._factor > 0 else 1

    @cached_property
    def others(self) -> frozenset[Variable]:
        """The inputs that the counter is compared with."""
        return inputs_of(self.stop.form) - {self.variable} if self.stop else frozenset()

    @cached_property
    def bound(self) -> int | None:
        """The first value of the counter that stops, for a constant limit."""
        if self.stop and self._factor and len(self.stop.form.terms) == 1:
            return self.bound_given(self.stop.form.constant)
        return None

    def bound_given(self, rest: int) -> int:
        return -rest // self._factor if self._factor > 0 else -(rest // self._factor)

    def stops(self, value: int) -> bool:
        """Whether a constant limit stops this value."""
        return self.bound is not None and (value == self.bound or (value - self.bound) * self.direction > 0)

    def stopping(self, value: int) -> str | None:
        """What a limit that is no constant must be to stop this value, such as `len(rows) <= 1`. `None` if it
        cannot be that.
        """
        assert self.stop is not None
        rest = combine(self.stop.form, self.walk.terms.input(self.variable), -self._factor)
        form = combine(rest, value, self._factor)
        if not isinstance(form, Linear) or not self.walk.prover.allows([], [self.stop._replace(form=form)]):
            return None
        symbol, *others = symbols(form)
        name, factor = _name_of(symbol), form.coefficient(symbol)
        if others or not name or abs(factor) != 1:
            return f"it already stops {self.variable} at {value}"
        relation = ">=" if self.direction and factor < 0 else self.stop.relation
        return f"{name} {relation} {-form.constant * factor}"

    @property
    def is_floor(self) -> bool:
        """Whether the counter is expected to come down to it."""
        return self.direction < 0 or (not self.direction and self.bound is not None and self.bound <= 1)

    @cached_property
    def fault(self) -> Fault | None:
        """What the stop raises, if it never returns."""
        stopped, code = self.walk.beyond(self.node, self.side), self.walk.code
        values = (getattr(code[state.node], "value", None) for state in stopped)
        faults = (each.value for each in values if isinstance(each, Const) and isinstance(each.value, Fault))
        return None if self.walk.returns(stopped) else next(faults, None)

    @property
    def validates(self) -> bool:
        """It fails the way a check of arguments does."""
        return self.fault is not None and self.fault.name in _VALIDATION_ERRORS


def _name_of(symbol: Symbol) -> str | None:
    """That of an input, or of its length or attribute."""
    if isinstance(symbol.name, Variable):
        return symbol.name.name
    whole = single(symbol.parts[0]) if symbol.kind in ("length", "attribute") else None
    name = _name_of(whole) if whole else None
    return name and (f"len({name})" if symbol.kind == "length" else f"{name}.{symbol.name}")


def limits_of(walk: Walk, counter_in: Callable[[Procedure, Variable], Counter]) -> Iterator[Limit]:
    for node, branch in walk.program.find(Branch, walk.procedure):
        states = [each for each in walk.states.get(node, ()) if each in walk.ordinary]
        if branch.role != "test" or not states:
            continue
        test = _plainest(branch, filter(None, (_numeric(walk, walk.tests[each]) for each in states)))
        symbol = branch.condition.symbol if isinstance(branch.condition, Compare) else None
        restarts = _restarts(walk, node, branch) if symbol not in (None, "is") else {}
        yes, no = _rounds_after(walk, node, branch, test is None) if test or restarts else _NEITHER
        side, stop = yes < no, test and (test if yes < no else test.negated)
        is_flag = (
            stop.relation == "!=" if stop else not side and getattr(branch.condition, "symbol", "") == "=="
        )
        if is_flag or not (yes < no or no < yes):
            continue
        limit = partial(Limit, walk, node, branch, side, stop, yes ^ no, not min(yes, no))
        tested = {each.name for each in symbols(stop.form if stop else 0) if isinstance(each.name, Variable)}
        options = [limit(each, counter=counter_in(walk.procedure, each)) for each in in_order(tested)]
        options += [limit(each, restart=restart) for each, restart in restarts.items()]
        if options and not _is_gate(chosen := min(options, key=_unlikeness)):
            yield chosen


def _plainest(branch: Branch, tests: Iterable[Condition]) -> Condition | None:
    """Of what a branch tests on different paths, that which is most as it is written."""
    written = operands(branch.condition)
    return min(
        tests, key=lambda each: (not is_exact(each.form), -len(written & inputs_of(each.form))), default=None
    )


def _numeric(walk: Walk, test: Condition | bool | None) -> Condition | None:
    """The truth of an integer is a test for 0. A counter that a loop has moved stands for the counter."""
    if not isinstance(test, Condition):
        return None
    flow, (first, *_) = walk.flow, symbols(test.form)
    if first.kind == "truth" and isinstance(first.parts[0], Linear):
        test = Condition(first.parts[0], "!=")
    elif first.kind in _NO_NUMBERS:
        return None
    form: Number = test.form.constant
    for each in symbols(test.form):
        is_moved = each.kind == "unknown" and each.is_whole and len(each.inputs) == 1
        symbol = walk.terms.input(*each.inputs) if is_moved else Linear.of(each)
        form = combine(form, symbol, test.form.coefficient(each))
    names = [each.name for each in symbols(form) if isinstance(each.name, Variable)]
    is_ordering = test.relation == "<=" and all(
        flow.program.facts[each].is_integer is not False for each in names
    )
    is_number = is_ordering or any(each.is_whole or each.name in flow.integers for each in symbols(form))
    return Condition(form, test.relation) if is_number and isinstance(form, Linear) else None


def _restarts(walk: Walk, node: int, branch: Branch) -> dict[Variable, Assign]:
    """The tested variables that have one value there, which owes nothing to what they were."""
    found = {}
    for variable in in_order(operands(branch.condition)):
        value, *others = {state.values.get(variable) for state in walk.states[node]}
        is_settled = type(value) in (int, Linear) and is_exact(value) and variable not in inputs_of(value)
        if is_settled and not others and variable.kind != "temporary":
            assignments = walk.program.find(Assign, walk.procedure)
            earlier = (each for at, each in assignments if at < node and at in walk.states)
            if first := next((each for each in earlier if each.target is variable), None):
                found[variable] = first
    return found


def _rounds_after(
    walk: Walk, node: int, branch: Branch, is_folded: bool
) -> tuple[frozenset[int], frozenset[int]]:
    """For each side. The walk has not been down the side that a test of constants never takes."""
    if is_folded:
        rounds, program = frozenset(each.node for each in walk.rounds), walk.program
        return rounds.intersection(program.onward(branch.yes)), rounds.intersection(program.onward(branch.no))
    if len({edge.side for state in walk.states[node] for edge in state.edges}) < 2:
        return _NEITHER
    return walk.rounds_beyond(node, True), walk.rounds_beyond(node, False)


class _Unlikeness(NamedTuple):
    """What speaks against a variable being the one that counts, the weightiest first."""

    is_never_stepped: bool
    is_no_restarted_tally: bool
    is_steady: bool
    is_not_refilled: bool
    starts_high: bool
    is_on_the_high_side: bool
    is_shared_or_a_length: bool


def _unlikeness(limit: Limit) -> _Unlikeness:
    counter = limit.counter
    if counter is None:
        is_high = bool(limit.others) and not _is_low_side(limit)
        return _Unlikeness(True, not is_stepped_by_one(limit), True, True, True, is_high, False)
    initial = limit.walk.program.facts[limit.variable].initial
    starts_low = initial is not None and initial.value in (0, 1) and limit.direction >= 0
    is_shared = counter.is_shared or limit.variable.kind == "length"
    return _Unlikeness(
        not counter.is_stepped,
        True,
        counter.is_steady,
        not counter.is_refilled,
        not starts_low,
        limit.direction < 0,
        is_shared,
    )


def _is_low_side(limit: Limit) -> bool:
    condition = limit.branch.condition
    return isinstance(condition, Compare) and limit.variable in operands(
        condition.right if limit.side else condition.left
    )


def is_stepped_by_one(limit: Limit) -> bool:
    """Whether the procedure adds or takes 1, to keep the variable or to pass it on."""
    for flow in limit.walk.flow.flows:
        match flow.value:
            case Binary(symbol="+" | "-", left=count, right=Const(value=1)) if count is limit.variable:
                if flow.target is count or flow.target in limit.procedure.parameters:
                    return True
    return False


def _is_gate(limit: Limit) -> bool:
    """Whether the cycle waits for others to free a slot: only a round that gets past the test counts."""
    walk = limit.walk
    if not limit.counter or not limit.counter.is_shared or walk.loop:
        return False
    assignments = walk.program.find(Assign, walk.procedure)
    steps = {
        at for at, each in assignments if each.target is limit.variable and isinstance(each.value, Binary)
    }
    going_on = walk.after([walk.start], (limit.node, not limit.side))
    return bool(steps) and steps.isdisjoint(state.node for state in going_on)
