"""Run a program, remembering for each call how it can end, so that no call is worked out twice.

A recursion that goes round in a circle meets its own context again and gets no outcome from it. One
that runs off, as in `n = -1, -2, -3`, is given a `Range` once it is past every number it is compared
with, and then goes round in a circle too. Ranges only add runs: "never" stays true, and so does
"every run".
"""

import heapq
from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple

from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import CRASH, INCIDENTAL, Fault, Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.contexts import Context, Outcome, Reach
from c1pvass_lint.search.ranges import ANY_INTEGER, Range, as_range, hull
from c1pvass_lint.search.values import UNKNOWN, Crash, Growth, Value, Values, evaluate, outcomes, widen

_EXACT_LEVELS = 3
"""A witness shows this many exact calls before its values are generalised."""
_EXACT_STATES = 48
"""The states that are kept apart where paths meet."""
_ROUGH_STATES = 6
"""The same, once a call's values or its path are no longer known exactly."""
_ROUGH_CONTEXTS = 40
_SIGNS = (0,)
_OUTCOMES = -1
_AS_BEFORE = Fault("incidental", "as before")
"""In an outcome: the variable holds what it did before the call. No program has this value."""


class OutOfBudget(Exception):
    """The search has used its steps. That shows nothing about the program."""


class Mode(NamedTuple):
    forced: bool
    """Leave out the edges that no run is counted on to take."""
    patience: int = 64
    """The levels of recursion after which values are generalised in any case."""
    watched: frozenset[Variable] = frozenset()
    """Variables whose values are wanted at each call, although they may steer nothing."""
    tested: frozenset[Variable] = frozenset()
    """Variables whose values are wanted wherever they are tested."""
    integers: frozenset[Variable] = frozenset()
    """Parameters for which an unknown argument is taken to be some integer."""
    optional: frozenset[Variable] = frozenset()
    """Those of `integers` for which it may also be `None`."""
    enters_cycle: bool = True
    horizon: int | None = None
    """A stack depth past which calls are not made. Then calls at different depths are told apart."""
    skipped: frozenset[int] = frozenset()
    """Calls that are taken to return at once."""


class Search:
    def __init__(
        self,
        flow: Dataflow,
        live: Liveness,
        landmarks: list[int],
        balanced: frozenset[Variable],
        mode: Mode,
        budget: int,
    ) -> None:
        """`balanced` holds the variables that the cycle is proved to restore whenever it returns."""
        self._balanced = balanced
        self._flow, self._program, self._live = flow, flow.program, live
        self._landmarks, self._mode, self._budget = landmarks, mode, budget
        self._exposed = [each for each in flow.exposed if each in live.tracked]
        self._contexts: dict[tuple[Procedure, int, tuple[Value, ...]], Context] = {}
        self._queue: list[tuple[int, int, Context]] = []
        self._order = count()
        self.marks: set[int] = set()
        """The marks that any run so far has got to."""
        self.assumed: set[Procedure] = set()
        """The procedures that were given an unknown value, which was taken for an integer."""
        self._rough = {procedure: Growth() for procedure in flow.program.procedures}
        calls = (call for _, call in flow.program.find(Call))
        self._has_handlers = any(not isinstance(flow.program.code[call.on_error], Exit) for call in calls)

    @property
    def is_exhausted(self) -> bool:
        return self._budget < 0

    def close(self) -> None:
        """Free the contexts at once. They refer to each other, so they would wait for the cycle collector."""
        for context in self._contexts.values():
            context.calls.clear()
            context.waiting.clear()

    def start(self, procedure: Procedure, values: Values) -> Context:
        return self._context(
            procedure, {each: values.get(each, UNKNOWN) for each in self._live.inputs[procedure]}, None
        )

    def run_until(self, is_done: Callable[[], object] = bool) -> None:
        """Work, shallow calls first, until there is nothing left to do or the question is settled."""
        while not self.is_exhausted and self._queue and not is_done():
            context = self._queue[0][2]
            if not context.pending:
                heapq.heappop(self._queue)
                continue
            node, values = context.pending.pop()
            try:
                self._run(context, node, values)
            except Crash:
                self._finish(context, False, CRASH, values)
        if self.is_exhausted:
            raise OutOfBudget

    def explore(self, starts: Iterable[tuple[Procedure, Values]]) -> Reach:
        roots = [self.start(procedure, values) for procedure, values in starts]
        self.run_until()
        return Reach(roots)

    def _context(self, procedure: Procedure, values: Values, parent: Context | None) -> Context:
        depth = parent.depth if parent and self._mode.horizon else 0
        key = procedure, depth, tuple(values.values())
        if key not in self._contexts and parent and not self._mode.horizon:
            values = self._generalised(values, parent.nearest(procedure))
            if any(isinstance(value, Range) for value in values.values()):
                merged = self._rough[procedure].admit(tuple(values.values()), _ROUGH_CONTEXTS)
                values = dict(zip(values, merged, strict=True))
            key = procedure, depth, tuple(values.values())
        if key not in self._contexts:
            context = self._contexts[key] = Context(procedure, values, parent)
            if procedure.in_cycle and not self._mode.enters_cycle:
                context.pending.clear()
                self._finish(context, True, UNKNOWN, {})
            heapq.heappush(self._queue, (context.depth, next(self._order), context))
        return self._contexts[key]

    def _generalised(self, values: Values, previous: Context | None) -> Values:
        if previous is None:
            return values
        result = dict(values)
        for variable, new in values.items():
            old = previous.values[variable]
            if isinstance(old, Range) and isinstance(new, Range) and hull(old, new) == old:
                result[variable] = old
            elif (isinstance(old, Range) and isinstance(new, Range) and previous.level >= _EXACT_LEVELS) or (
                previous.level >= self._mode.patience and not isinstance(new, bool | str | None)
            ):
                result[variable] = widen(old, new, self._landmarks)
            elif previous.level >= _EXACT_LEVELS - 1 and self._has_run_off(old, new, values, variable):
                result[variable] = widen(old, new)
        return result

    def _has_run_off(self, old: Value, new: Value, values: Values, variable: Variable) -> bool:
        """Whether a value is moving away from every number that it may be compared with."""
        if not isinstance(old, int | Range) or not isinstance(new, int | Range) or isinstance(new, bool):
            return isinstance(new, float)
        before, after = as_range(old), as_range(new)
        others = [value for each, value in values.items() if each is not variable and isinstance(value, int)]
        marks = [self._landmarks[0], self._landmarks[-1], *others]
        rises = (
            before.high is not None
            and before.high > max(marks)
            and (after.high is None or after.high > before.high)
        )
        falls = (
            before.low is not None
            and before.low < min(marks)
            and (after.low is None or after.low < before.low)
        )
        return rises or falls

    def _schedule(self, context: Context, node: int, values: Values) -> None:
        if not context.pending:
            heapq.heappush(self._queue, (context.depth, next(self._order), context))
        context.pending.append((node, values))

    def _run(self, context: Context, node: int, values: Values) -> None:
        """Follow one path until it ends, calls, or meets a state that has been seen. `values` is used up."""
        code, live, joins, procedure = self._program.code, self._live, self._flow.joins, context.procedure
        while True:
            self._budget -= 1
            instruction = code[node]
            if node in joins:
                state = tuple([values.get(each, UNKNOWN) for each in live.at[node]])
                if (node, state) in context.seen:
                    return None
                if (merged := self._bounded(context, node, state)) is not state:
                    if (node, merged) in context.seen:
                        return None
                    values = dict(zip(live.at[node], merged, strict=True))
                context.seen.add((node, merged))
            if isinstance(instruction, Assign):
                if instruction.target in live.tracked:
                    values[instruction.target] = evaluate(instruction.value, values)
            elif isinstance(instruction, Branch):
                return self._branch(context, node, instruction, values)
            elif isinstance(instruction, Effect):
                self._effect(context, instruction, values)
            elif isinstance(instruction, Call):
                return self._call(context, node, instruction, values)
            elif isinstance(instruction, Exit):
                carrier = procedure.result if instruction.is_normal else procedure.error
                return self._finish(context, instruction.is_normal, values.get(carrier, UNKNOWN), values)
            else:
                context.passed.add((node, None))
                self.marks.add(node)
            node = instruction.next

    def _bounded(self, context: Context, place: int, state: tuple[Value, ...]) -> tuple[Value, ...]:
        if place not in context.growth:
            context.growth[place] = Growth(_SIGNS)
        is_exact = context.is_exact and (place == _OUTCOMES or not context.undecided)
        patience = (
            _ROUGH_STATES if not is_exact else 2 * _ROUGH_STATES if place == _OUTCOMES else _EXACT_STATES
        )
        return context.growth[place].admit(state, patience)

    def _branch(self, context: Context, node: int, branch: Branch, values: Values) -> None:
        ways = outcomes(branch.condition, values)
        if len(ways) > 1 and ways[0][1] is ways[1][1]:
            memo = branch.memo if branch.memo in self._live.tracked else None
            if branch.role == "divisor" and self._mode.forced and context.is_exact:
                ways = [(False, values)]
            elif memo and values.get(memo, UNKNOWN) is not UNKNOWN:
                ways = [(bool(values[memo]), values)]
            else:
                context.undecided.add(node)
                ways = [(side, values | {memo: side}) for side, _ in ways] if memo else ways
        for side, narrowed in ways:
            context.passed.add((node, side))
            context.pending.append(
                (branch.yes if side else branch.no, narrowed if len(ways) == 1 else dict(narrowed))
            )

    def _effect(self, context: Context, effect: Effect, values: Values) -> None:
        others: list[Values] = []
        for variable in self._exposed if effect.kind == "call" else ():
            writes = [evaluate(each, values) for each in self._program.facts[variable].outside_writes]
            if UNKNOWN in writes:
                for each in (values, *others):
                    each[variable] = UNKNOWN
            elif variable in values:
                others += [
                    each | {variable: write}
                    for each in (values, *others)
                    for write in writes
                    if write != each[variable]
                ]
        context.pending += [(effect.next, each) for each in others]
        if effect.kind != "unlikely" or not self._mode.forced:
            error = context.procedure.error
            context.pending += [(effect.on_error, each | {error: INCIDENTAL}) for each in (values, *others)]

    def _call(self, context: Context, node: int, call: Call, values: Values) -> None:
        procedure = self._program.procedures[call.callee]
        if not self._mode.forced:  # The call itself may overflow the stack.
            context.pending.append((call.on_error, values | {context.procedure.error: INCIDENTAL}))
        if node in self._mode.skipped:
            unknown = dict.fromkeys((call.result, *self._live.outputs[procedure]), UNKNOWN)
            return context.pending.append((call.next, values | unknown))
        if self._mode.horizon and context.depth >= self._mode.horizon:
            context.overflows = True
            return None
        inputs = {
            each: evaluate(self._flow.incoming(call, each), values) for each in self._live.inputs[procedure]
        }
        choices = [inputs]
        for each in (
            each for each, value in inputs.items() if value is UNKNOWN and each in self._mode.integers
        ):
            self.assumed.add(procedure)
            guesses = (ANY_INTEGER, None) if each in self._mode.optional else (ANY_INTEGER,)
            choices = [choice | {each: guess} for choice in choices for guess in guesses]
        for choice in choices:
            callee = self._context(procedure, choice, context)
            context.calls[node, callee] = None
            callee.waiting.append((context, node, values))
            for outcome in list(callee.outcomes):
                self._resume(context, node, values, outcome)
        return None

    def _finish(self, context: Context, is_normal: bool, value: Value, values: Values) -> None:
        left = values if is_normal or self._has_handlers else {}  # No code will see what a fault leaves.
        restored = self._balanced if is_normal and context.procedure.in_cycle else ()
        outputs = [
            _AS_BEFORE if each in restored else left.get(each, UNKNOWN)
            for each in self._live.outputs[context.procedure]
        ]
        _, value, *outputs = self._bounded(context, _OUTCOMES, (str(is_normal), value, *outputs))
        outcome = Outcome(is_normal, value, tuple(outputs))
        if outcome not in context.outcomes:
            context.outcomes[outcome] = None
            if is_normal or value is not INCIDENTAL:
                context.intended.append(outcome)
            for caller, node, before in context.waiting:
                self._resume(caller, node, before, outcome)

    def _resume(self, caller: Context, node: int, before: Values, outcome: Outcome) -> None:
        self._budget -= 1
        call = self._program.at(Call, node)
        values = dict(before)
        for variable, value in zip(
            self._live.outputs[self._program.procedures[call.callee]], outcome.outputs, strict=True
        ):
            if self._flow.hides(call, variable):
                values[variable] = UNKNOWN
            elif value is not _AS_BEFORE:
                values[variable] = value
        values[call.result if outcome.is_normal else caller.procedure.error] = outcome.value
        self._schedule(caller, call.next if outcome.is_normal else call.on_error, values)
