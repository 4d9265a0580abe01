"""The paths through one level of a recursion, with each value in terms of those at the procedure's start.

For `level += 1; walk(child, level - 1)` this finds that the call passes `level + 0`. Calls are taken
to leave shared variables as they found them, which is the induction step of "the counter is restored".
"""

from collections.abc import Hashable, Iterable, Iterator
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
        self.edges: dict[State, list[tuple[bool | None, State]]] = {}
        self.states: dict[int, list[State]] = {}
        self.gaps: dict[int, dict[Gap, None]] = {}
        self.drifts: list[Drift] = []
        self.is_merged = False
        """Some states were merged to save work, so a path here may not be one of the program's."""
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
            self.edges[state] = list(self._successors(state))
            if len(self.edges) > _MOST_STATES:
                raise OutOfBudget

    def evaluator(self, state: State) -> Evaluator:
        values = self._values(state)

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
        live, others = self._live.at[node], self._known.setdefault(node, {})
        held = tuple([values[each] if each in values else _unknown(each) for each in live])
        if len(others) >= _MOST_STATES_AT_A_NODE and held not in others:
            self.is_merged = True
            triples = zip(live, next(reversed(others)), held, strict=True)
            held = tuple(new if new == old else _unknown(each) for each, old, new in triples)
        state = others.get(held)
        if state is None:
            state = others[held] = State(node, held)
            self.edges[state] = []
            self.states.setdefault(node, []).append(state)
            self._pending.append(state)
        return state

    def _successors(self, state: State) -> Iterator[tuple[bool | None, State]]:
        instruction, values, error = self._program.code[state.node], self._values(state), self.procedure.error
        match instruction:
            case Assign(target=target, value=value):
                if target in self._live.at[instruction.next]:
                    values[target] = self.value(state, value)
            case Branch():
                yield from self._branch(state, instruction, values)
                return
            case Effect(kind=kind, on_error=on_error) if kind != "unlikely" or self._balanced is not None:
                values |= self._spoilt(self._flow.exposed if kind == "call" else ())
                yield None, self._state(on_error, values | {error: INCIDENTAL})
            case Call(callee=callee, result=result, on_error=on_error):
                spoilt = self._spoilt(self._flow.written[self._program.procedures[callee]])
                yield None, self._state(on_error, values | spoilt | {error: _unknown(error)})
                values |= {
                    each: value for each, value in spoilt.items() if not self._is_restored(instruction, each)
                }
                values[result] = Linear.of(Term(state.node, frozenset([result])))
            case Repeat(next=head):
                self._settle(state, head, values)
            case Exit():
                return
        yield None, self._state(instruction.next, values)

    def _spoilt(self, variables: Iterable[Variable]) -> dict[Variable, Symbolic]:
        return {} if self._balanced is None else {each: _unknown(each) for each in variables}

    def _is_restored(self, call: Call, variable: Variable) -> bool:
        return variable in (self._balanced or ()) and not self._flow.hides(call, variable)

    def _branch(
        self, state: State, branch: Branch, values: dict[Variable, Symbolic]
    ) -> Iterator[tuple[bool, State]]:
        evaluator, memo = self.evaluator(state), branch.memo if branch.memo in self._live.tracked else None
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
        for side, target in ((True, branch.yes), (False, branch.no)):
            if outcome is not (not side):
                yield side, self._state(target, values | {memo: side} if memo else values)

    def _is_switch(self, evaluator: Evaluator, condition: Expr) -> bool:
        if self._balanced is not None or not isinstance(condition, Compare) or condition.right != Const(None):
            return False
        value = evaluator.value(condition.left)
        return isinstance(value, Linear) and value.symbols <= self._flow.integers

    def _settle(self, state: State, head: int, values: dict[Variable, Symbolic]) -> None:
        """Before another round, turn each number that this one changed into a symbol of its own."""
        for place, variable in enumerate(self._live.at[head]):
            value = values[variable]
            is_number = isinstance(value, Linear | int | float) and not isinstance(value, bool)
            if is_number and all(value != each.values[place] for each in self.states[head]):
                self.drifts.append(Drift(head, variable, state))
                values[variable] = Linear.of(Term((head, variable), frozenset([variable])))


def _is_exact(value: Symbolic) -> bool:
    """A term may stand for different values at different times, so no proof lets two of them cancel."""
    return not isinstance(value, Linear) or not any(isinstance(each, Term) for each in value.symbols)


def _unknown(variable: Variable) -> Linear:
    return Linear.of(Term(variable, frozenset([variable])))
