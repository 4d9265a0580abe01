"""The paths through one level of a recursion, with each value in terms of those at the procedure's start.

For `level += 1; walk(child, level - 1)` this finds that the call passes `level + 0`. Calls are taken
to leave shared variables as they found them, which is the induction step of "the counter is restored".
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import INCIDENTAL, Binary, Compare, Const, Expr, Variable, reads
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Repeat
from c1pvass_frontend.program.linear import Evaluator, Gap, Linear, Symbolic
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.search import OutOfBudget

_MOST_STATES_AT_A_NODE = 48
_MOST_STATES = 60_000


class Term(NamedTuple):
    """A symbol for a value that is not linear in the inputs."""

    identity: Hashable
    reads: frozenset[Variable]
    arithmetic: Binary | None = None
    """How it was worked out, if by an operator."""


@dataclass(eq=False, slots=True)
class State:
    """There is one object for each state, so that searches need not hash its values."""

    node: int
    values: tuple[Symbolic, ...]


_Edge = tuple[bool | None, State]
"""A state that follows, with the side of the branch that leads to it."""


class Drift(NamedTuple):
    """A variable that one round of a loop leaves changed."""

    loop: int
    variable: Variable
    state: State


class Paths:
    def __init__(
        self, flow: Dataflow, live: Liveness, procedure: Procedure, balanced: frozenset[Variable] | None
    ) -> None:
        """Given the variables that calls are taken to restore, these are all the paths there are.

        With `None` they are the hopeful ones: calls restore everything, nothing fails without cause, and
        no integer input is `None`, the usual way to say "no limit".
        """
        self.procedure = procedure
        self._flow, self._program, self._live, self._balanced = flow, flow.program, live, balanced
        self.edges: dict[State, list[_Edge]] = {}
        self.states: dict[int, list[State]] = {}
        self.gaps: dict[int, dict[Gap, None]] = {}
        self.drifts: list[Drift] = []
        self.is_merged = False
        """Some states were merged to save work, so a path here may not be one of the program's."""
        self._exposed = self._spoilt(each for each in flow.exposed if each in live.tracked)
        self._pending: list[State] = []
        self._known: dict[int, dict[tuple[Symbolic, ...], State]] = {}
        self._beyond: dict[tuple[int, bool], dict[State, State | None]] = {}
        calls = flow.program.find(Call, procedure)
        self.calls = {node for node, call in calls if flow.program.procedures[call.callee].in_cycle}
        """The procedure's recursive calls, whether or not a path gets to them."""
        inputs = {each: Linear.of(each) for each in live.inputs[procedure]}
        self.start = self._state(procedure.entry, dict(inputs))
        while self._pending:
            state = self._pending.pop()
            self.edges[state] = self._successors(state)
            if len(self.edges) > _MOST_STATES:
                raise OutOfBudget

    def evaluator(self, state: State) -> Evaluator:
        return self._evaluator(state, self._values(state))

    def _evaluator(self, state: State, values: dict[Variable, Symbolic]) -> Evaluator:
        def lookup(variable: Variable) -> Symbolic:
            if variable in values and (self._balanced is None or _is_exact(values[variable])):
                return values[variable]
            if variable in values:
                return Linear.of(Term((state.node, variable), frozenset([variable])))
            is_input = self._program.sees(self.procedure, variable) and variable not in self._flow.assigned
            return Linear.of(variable if is_input else Term((state.node, variable), frozenset([variable])))

        def unknown(expression: Expr) -> Linear:
            arithmetic = expression if isinstance(expression, Binary) else None
            return Linear.of(Term((state.node, id(expression)), reads(expression), arithmetic))

        return Evaluator(lookup, unknown)

    def value(self, state: State, expression: Expr) -> Symbolic:
        return self.evaluator(state).value(expression)

    def after(
        self, starts: Iterable[State], held: tuple[int, bool] | None = None
    ) -> dict[State, State | None]:
        """The states that can follow, while the branch in `held` always goes to the side given."""

        def successors(state: State) -> list[State]:
            if held and state.node == held[0]:
                return [target for side, target in self.edges[state] if side == held[1]]
            return [target for _, target in self.edges[state]]

        return graphs.reachable(starts, successors)

    def beyond(self, node: int, side: bool) -> dict[State, State | None]:
        """The states that can follow one side of a branch."""
        if (node, side) not in self._beyond:
            edges = (edge for state in self.states.get(node, ()) for edge in self.edges[state])
            self._beyond[node, side] = self.after([each for way, each in edges if way == side], (node, side))
        return self._beyond[node, side]

    def recursive_calls(self, states: Iterable[State]) -> set[int]:
        return self.calls.intersection([state.node for state in states])

    def returns(self, states: Iterable[State]) -> list[State]:
        code = self._program.code
        return [state for state in states if isinstance(leave := code[state.node], Exit) and leave.is_normal]

    def _values(self, state: State) -> dict[Variable, Symbolic]:
        return dict(zip(self._live.at[state.node], state.values, strict=True))

    def _state(self, node: int, values: dict[Variable, Symbolic]) -> State:
        held = tuple([values[each] if each in values else _unknown(each) for each in self._live.at[node]])
        return self._state_holding(node, held)

    def _unchanged(self, state: State, node: int) -> State:
        if self._live.at[node] is self._live.at[state.node]:
            return self._state_holding(node, state.values)
        return self._state(node, self._values(state))

    def _state_holding(self, node: int, held: tuple[Symbolic, ...]) -> State:
        others = self._known.get(node)
        if others is None:
            others, self.states[node] = self._known.setdefault(node, {}), []
        elif held in others:
            return others[held]
        elif len(others) >= _MOST_STATES_AT_A_NODE:
            self.is_merged = True
            triples = zip(self._live.at[node], next(reversed(others)), held, strict=True)
            held = tuple(new if new == old else _unknown(each) for each, old, new in triples)
            if held in others:
                return others[held]
        state = others[held] = State(node, held)
        self.edges[state] = []
        self.states[node].append(state)
        self._pending.append(state)
        return state

    def _successors(self, state: State) -> list[_Edge]:
        each = self._program.code[state.node]
        if isinstance(each, Assign):
            if each.target in self._live.at[each.next]:
                values = self._values(state)
                values[each.target] = self._evaluator(state, values).value(each.value)
                return [(None, self._state(each.next, values))]
        elif isinstance(each, Branch):
            return self._branch(state, each)
        elif isinstance(each, Effect):
            if each.kind != "unlikely" or self._balanced is not None:
                return self._effect(state, each)
        elif isinstance(each, Call):
            return self._call(state, each)
        elif isinstance(each, Repeat):
            return [(None, self._state(each.next, self._settled(state, each.next)))]
        elif isinstance(each, Exit):
            return []
        return [(None, self._unchanged(state, each.next))]

    def _effect(self, state: State, effect: Effect) -> list[_Edge]:
        spoilt = self._exposed if effect.kind == "call" else {}
        values = self._values(state) | spoilt
        failed = self._state(effect.on_error, values | {self.procedure.error: INCIDENTAL})
        done = self._state(effect.next, values) if spoilt else self._unchanged(state, effect.next)
        return [(None, failed), (None, done)]

    def _call(self, state: State, call: Call) -> list[_Edge]:
        values, error = self._values(state), self.procedure.error
        spoilt = self._spoilt(self._flow.written[self._program.procedures[call.callee]])
        failed = self._state(call.on_error, values | spoilt | {error: _unknown(error)})
        values |= {each: value for each, value in spoilt.items() if not self._is_restored(call, each)}
        values[call.result] = Linear.of(Term(state.node, frozenset([call.result])))
        return [(None, failed), (None, self._state(call.next, values))]

    def _spoilt(self, variables: Iterable[Variable]) -> dict[Variable, Symbolic]:
        return {} if self._balanced is None else {each: _unknown(each) for each in variables}

    def _is_restored(self, call: Call, variable: Variable) -> bool:
        return variable in (self._balanced or ()) and not self._flow.hides(call, variable)

    def _branch(self, state: State, branch: Branch) -> list[_Edge]:
        values, memo = self._values(state), branch.memo if branch.memo in self._live.tracked else None
        evaluator = self._evaluator(state, values)
        outcome = evaluator.condition(branch.condition)
        if isinstance(outcome, Gap):
            self.gaps.setdefault(state.node, {})[outcome] = None
        if not isinstance(outcome, bool):
            if (branch.role == "divisor" and self._balanced is None) or self._is_switch(
                evaluator, branch.condition
            ):
                outcome = False
            elif memo and isinstance(remembered := values.get(memo), bool):
                outcome = remembered
        return [
            (side, self._state(target, values | {memo: side}) if memo else self._unchanged(state, target))
            for side, target in ((True, branch.yes), (False, branch.no))
            if outcome is not (not side)
        ]

    def _is_switch(self, evaluator: Evaluator, condition: Expr) -> bool:
        if self._balanced is not None or not isinstance(condition, Compare) or condition.right != Const(None):
            return False
        value = evaluator.value(condition.left)
        return isinstance(value, Linear) and value.symbols <= self._flow.integers

    def _settled(self, state: State, head: int) -> dict[Variable, Symbolic]:
        """Before another round, turn each number that this one changed into a symbol of its own."""
        values = self._values(state)
        for place, variable in enumerate(self._live.at[head]):
            value = values[variable]
            is_number = isinstance(value, Linear | int | float) and not isinstance(value, bool)
            if is_number and all(value != each.values[place] for each in self.states[head]):
                self.drifts.append(Drift(head, variable, state))
                values[variable] = Linear.of(Term((head, variable), frozenset([variable])))
        return values


def _is_exact(value: Symbolic) -> bool:
    """A term may stand for different values at different times, so no proof lets two of them cancel."""
    return not isinstance(value, Linear) or not any(isinstance(each, Term) for each in value.symbols)


def _unknown(variable: Variable) -> Linear:
    return Linear.of(Term(variable, frozenset([variable])))
