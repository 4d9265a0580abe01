"""The symbolic walk through one level of a cycle, with each value in terms of those at its start.

The walk never goes round a loop or into a call. It assumes a *trend* for each variable that one may change:
the same, no lower, no higher, or anything. It also checks each trend, and is made again with the weaker
ones until all stand. So `self.depth` is known to be restored by induction: if the calls restore it, then
so does the procedure.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.evaluation import Evaluation
from c1pvass_frontend.measures.setting import ANYTHING, SAME, Setting, Trend
from c1pvass_frontend.measures.states import Edge, State, merged
from c1pvass_frontend.measures.terms import Condition, Number, at_most, inputs_of, minus, single, symbols
from c1pvass_frontend.program.expressions import INCIDENTAL, Form, Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Loop, Mark, Repeat
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.program.program import Procedure

_ROOM = 300
"""With two more for each node, the states that a walk makes before it tells fewer paths apart."""


class Drift(NamedTuple):
    """A variable that one round of a loop moves by a known amount."""

    loop: int
    variable: Variable
    shift: int
    state: State


@dataclass(eq=False)
class Walk:
    setting: Setting
    procedure: Procedure
    loop: range | None = None
    """The nodes of the loop that is the cycle, if the procedure is not."""
    states: dict[int, list[State]] = field(default_factory=dict)
    tests: dict[State, Condition | bool | None] = field(default_factory=dict)
    drifts: list[Drift] = field(default_factory=list)
    exits: list[State] = field(default_factory=list)
    """Where the procedure or the loop is left, other than by a fault of some opaque operation."""
    gains: set[tuple[int, Symbolic]] = field(default_factory=set)
    """The containers that something is put in, each with the first node from which that may have happened."""
    forgets: set[Symbolic] = field(default_factory=set)
    """The containers that lose a key which this level has not put in."""

    def __post_init__(self) -> None:
        setting = self.setting
        self.flow, self.terms, self.prover = setting.flow, setting.terms, setting.prover
        self.program, self.code = setting.flow.program, setting.flow.program.code
        nodes, joins = self.loop or self.procedure.nodes, setting.flow.joins
        self.inputs = setting.inputs(self.procedure, self.loop)
        self.start = State(nodes.start, {each: self.terms.input(each) for each in self.inputs})
        self.states[nodes.start] = [self.start]
        room = _ROOM + 2 * len(nodes)
        for node in nodes:
            if node in joins and len(self.states.get(node, ())) > 1:
                self.states[node] = merged(setting, self.states[node], is_crowded=room < 0)
            for state in self.states.get(node, ()):
                room -= 1
                self._step(state)

    @cached_property
    def rounds(self) -> list[State]:
        """The states from which the cycle goes round: its calls, or the end of the loop's body."""
        calls = self.program.find(Call, self.procedure)
        recursive = (node for node, call in calls if self.program.procedures[call.callee].in_cycle)
        nodes = self.loop[-1:] if self.loop else recursive
        return [state for node in nodes for state in self.states.get(node, ())]

    @cached_property
    def ordinary(self) -> dict[State, State | None]:
        """The states that take no interrupt or the like to get to."""
        return self.after([self.start])

    def after(
        self, starts: Iterable[State], held: tuple[int, bool] | None = None
    ) -> dict[State, State | None]:
        """The states that can follow. With `held`, that branch always goes to the side given, and no
        integer is `None`, the usual way to say "no limit".
        """
        return graphs.reachable(starts, partial(self._successors, held))

    def _successors(self, held: tuple[int, bool] | None, state: State) -> list[State]:
        side = None
        if held and state in self.tests:
            side = held[1] if state.node == held[0] else self._side_of_a_number(state)
        return [each.target for each in state.edges if not each.is_rare and side in (None, each.side)]

    def _side_of_a_number(self, state: State) -> bool | None:
        test = self.tests.get(state)
        symbol = symbols(test.form)[0] if isinstance(test, Condition) else None
        tested = symbols(symbol.parts[0]) if symbol and symbol.kind == "none" else None
        is_number = tested and all(each.is_whole or each.name in self.flow.integers for each in tested)
        return False if is_number else None

    def beyond(self, node: int, side: bool) -> dict[State, State | None]:
        """The states that can follow one side of a branch."""
        return self.after(self._firsts(node, side), (node, side))

    def _firsts(self, node: int, side: bool) -> list[State]:
        return [
            each.target for state in self.states.get(node, ()) for each in state.edges if each.side == side
        ]

    def rounds_beyond(self, node: int, side: bool) -> frozenset[int]:
        """The rounds among `beyond`. Most branches lead to them all, so the search stops there."""
        rounds, pending = set(self.rounds), self._firsts(node, side)
        seen, wanted = set(pending), {each.node for each in rounds}
        while pending and wanted:
            state = pending.pop()
            if state in rounds:
                wanted.discard(state.node)
            new = [each for each in self._successors((node, side), state) if each not in seen]
            seen.update(new)
            pending += new
        return frozenset(each.node for each in rounds) - wanted

    def returns(self, states: Mapping[State, object]) -> list[State]:
        exits = (each for each in self.exits if each in states)
        return [each for each in exits if getattr(self.code[each.node], "is_normal", True)]

    def evaluation(self, state: State) -> Evaluation:
        return Evaluation(self.terms, state.node, state.values)

    def _go(
        self,
        state: State,
        node: int,
        values: dict[Variable, Symbolic] | None = None,
        conditions: frozenset[Condition] | None = None,
        side: bool | None = None,
        is_rare: bool = False,
    ) -> State:
        heads = state.heads
        while heads and node > self.setting.loop_ends[heads[-1].node]:
            heads = heads[:-1]
        known = state.conditions if conditions is None else conditions
        target = State(node, state.values | values if values else state.values, known, heads, [], [state])
        state.edges.append(Edge(target, side, is_rare))
        if not self.loop or node in self.loop:
            self.states.setdefault(node, []).append(target)
        elif target.values.get(self.procedure.error) is not INCIDENTAL or not isinstance(
            self.code[node], Exit
        ):
            self.exits.append(target)
        return target

    def _step(self, state: State) -> None:
        each = self.code[state.node]
        if type(each) is Assign:
            is_wanted = each.target in self.setting.live.tracked and each.value is not each.target
            values = {each.target: self.evaluation(state).value(each.value)} if is_wanted else None
            self._go(state, each.next, values)
        elif type(each) is Effect:
            self._effect(state, each)
        elif type(each) is Branch:
            self._branch(state, each)
        elif type(each) is Mark:
            self._go(state, each.next, conditions=self._marked(state, each))
        elif type(each) is Call:
            self._call(state, each)
        elif type(each) is Loop:
            self._enter_loop(state, each)
        elif type(each) is Repeat:
            self._repeat(state, each)
        elif type(each) is Exit:
            self._leave(state, each)

    def _is_watched(self, handler: int) -> bool:
        """A fault that leaves the procedure matters only for what it leaves in shared variables."""
        return not isinstance(self.code[handler], Exit) or self.setting.watches_faults

    def _effect(self, state: State, effect: Effect) -> None:
        """An input that others may write is volatile already. Only a value put in it here is lost."""
        in_cycle, values = self.procedure.in_cycle, state.values
        spoilt = {
            each: unknown
            for each, unknown in self.setting.spoilt_by(state.node, in_cycle).items()
            if not (in_cycle and any(each in symbol.inputs for symbol in symbols(values.get(each))))
        }
        self._go(state, effect.next, spoilt)
        is_rare = effect.kind in ("unlikely", "message")
        if self._is_watched(effect.on_error) and not (is_rare and self.setting.is_hopeful):
            self._go(state, effect.on_error, spoilt | {self.procedure.error: INCIDENTAL}, is_rare=is_rare)

    def _branch(self, state: State, branch: Branch) -> None:
        setting = self.setting
        test = self.tests[state] = self.evaluation(state).condition(branch.condition)
        memo = branch.memo if setting.is_hopeful and branch.memo in setting.live.tracked else None
        if memo and not isinstance(test, bool) and isinstance(remembered := state.values.get(memo), bool):
            test = remembered
        for side, target in ((True, branch.yes), (False, branch.no)):
            known: frozenset[Condition] | None = state.conditions
            if isinstance(test, Condition) and _is_telling(test):
                known = self._assumed(state.conditions, test if side else test.negated)
            if test is not (not side) and known is not None:
                is_rare = side and branch.role == "divisor"
                self._go(state, target, {memo: side} if memo else None, known, side, is_rare)

    def _assumed(self, known: frozenset[Condition], new: Condition) -> frozenset[Condition] | None:
        """`None` if the conditions cannot all hold. Where they clash only on volatile symbols, the new one
        wins.
        """
        if self.prover.allows(known, [new]):
            return known | {new}
        reliable = frozenset(each for each in known if each.is_reliable)
        if self.prover.allows(reliable, [new]):
            return reliable | {new}
        only, *others = symbols(new.form)
        return None if new.is_reliable or (only.kind == "truth" and not others) else known

    def _marked(self, state: State, mark: Mark) -> frozenset[Condition]:
        """That a key has been put in a container is kept as one more condition."""
        if not isinstance(mark.subject, Form):
            return state.conditions
        container, key = map(self.evaluation(state).value, mark.subject.parts)
        added = self.terms.apply("added", (key, container))
        assert isinstance(added, Linear)
        if mark.role == "add":
            is_again = state.heads and mark.subject.name != "stored"
            self.gains.add((state.heads[0].node if is_again else state.node, container))
            return state.conditions | {Condition(added).negated}
        undone = {
            each
            for each in state.conditions
            for symbol in symbols(each.form)
            if symbol.kind == "added" and symbol.parts[1] == container and key in (None, symbol.parts[0])
        }
        if not undone:
            self.forgets.add(container)
        return state.conditions - undone

    def _moved(
        self, state: State, trends: Mapping[Variable, Trend], place: object
    ) -> tuple[dict[Variable, Symbolic], frozenset[Condition]]:
        """The new values of variables that follow these trends, and all that is known then."""
        values: dict[Variable, Symbolic] = {}
        conditions = set(state.conditions)
        for variable, trend in trends.items():
            old = state.values.get(variable)
            if trend != SAME:
                is_whole = trend != ANYTHING and all(each.is_whole for each in symbols(old))
                new = values[variable] = self.terms.unknown((place, variable), inputs_of(old), is_whole)
                if trend != ANYTHING and isinstance(old, Linear | int):
                    bound = at_most(old, new) if trend.may_rise else at_most(new, old)
                    conditions.update([bound] if isinstance(bound, Condition) else [])
        return values, frozenset(conditions)

    def _call(self, state: State, call: Call) -> None:
        for is_normal, target in ((True, call.next), (False, call.on_error)):
            if is_normal or self._is_watched(target):
                trends = self.setting.across_call(call, is_normal)
                values, known = self._moved(state, trends, (state.node, is_normal))
                outcome = call.result if is_normal else self.procedure.error
                self._go(state, target, values | {outcome: self.terms.unknown((state.node, outcome))}, known)

    def _enter_loop(self, state: State, loop: Loop) -> None:
        if state.node not in self.setting.loop_ends or (state is self.start and self.loop):
            self._go(state, loop.next)
            return
        values, known = self._moved(state, self.setting.across_loop(state.node), state.node)
        first = self._go(state, loop.next, values, known)
        first.heads += (State(state.node, first.values, known, edges=state.edges, sources=[state]),)

    def _repeat(self, state: State, repeat: Repeat) -> None:
        if self.loop and repeat.next == self.loop.start:
            return
        head = state.heads[-1]
        state.edges.append(Edge(head))
        undone = (each for lost in head.conditions - state.conditions for each in symbols(lost.form))
        self.forgets.update(each.parts[1] for each in undone if each.kind == "added")
        live = self.setting.live.at[head.node]
        for variable in (each for each in live if each in head.values and each in state.values):
            old, new = head.values[variable], state.values[variable]
            if new != old or type(new) is not type(old):
                self.setting.admit(head.node, variable, self._trend(state, old, new))
                shift = minus(new, old) if isinstance(old, Number) and isinstance(new, Number) else None
                if isinstance(shift, int):
                    self.drifts.append(Drift(head.node, variable, shift, state))

    def _leave(self, state: State, leave: Exit) -> None:
        if leave.is_normal or state.values.get(self.procedure.error) is not INCIDENTAL:
            self.exits.append(state)
        for variable in self.setting.shared(self.procedure) if self.procedure.in_cycle else ():
            new = state.values.get(variable, self.terms.unknown((state.node, variable)))
            trend = self._trend(state, self.terms.input(variable), new)
            self.setting.admit("return" if leave.is_normal else "raise", variable, trend)

    def _trend(self, state: State, old: Symbolic, new: Symbolic) -> Trend:
        if type(old) not in (Linear, int) or type(new) not in (Linear, int):
            return ANYTHING
        if old == new:
            return SAME
        assert isinstance(old, Linear | int) and isinstance(new, Linear | int)
        if not all(each.is_whole for each in symbols(minus(new, old))):
            return ANYTHING
        known = [each for each in state.conditions if each.is_reliable]
        return Trend(
            self.prover.least(minus(old, new), known) < 0, self.prover.least(minus(new, old), known) < 0
        )


def walked(
    setting: Setting, procedures: Iterable[Procedure], loop: range | None = None
) -> dict[Procedure, Walk]:
    """A walk of each procedure, under trends that all stand."""
    walks = dict.fromkeys(procedures)
    while True:
        setting.is_settled = True
        found = {each: Walk(setting, each, loop) for each in walks}
        if setting.is_settled:
            return found


def _is_telling(condition: Condition) -> bool:
    """Whether a measure or a flag may hang on it. Keeping `node.kind == "leaf"` would only split states."""
    for symbol in symbols(condition.form):
        if symbol.kind in ("none", "equals", "truth"):
            return any(
                each.kind in ("input", "perhaps") or each.is_whole for each in symbols(symbol.parts[0])
            )
        if symbol.is_whole or (symbol.kind == "input" and condition.relation == "<="):
            return True
    return bool((only := single(condition.form)) and only.kind == "input")
