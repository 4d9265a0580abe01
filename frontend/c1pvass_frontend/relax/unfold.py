"""Unfold a program into control states: a node, the flags, and each variable's offset from the counter.

Updates are folded: the model's counter moves only at calls, returns and loop heads. In between,
`n += 1; if n > 3` just puts the guard `n >= 3` on the value that `n` had before.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from c1pvass import Undecided
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import INCIDENTAL, Const, Expr, Fault, Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Loop, Repeat
from c1pvass_frontend.program.linear import Evaluator, Gap, Linear, Symbolic, offset
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax.machine import COUNTER, Machine
from c1pvass_frontend.relax.relaxation import Relaxation, Root, View

_MOST_STATES = 20_000
_X = Linear.of(COUNTER)
_RAISED = Fault("raise")
_ENDINGS = (None, _RAISED, INCIDENTAL)

_Known = dict[Variable, Symbolic]
"""Variables that are left out are unknown."""


class _Copy(NamedTuple):
    """One copy of a procedure in the model."""

    procedure: Procedure
    flags: tuple[tuple[Variable, Symbolic], ...]
    carries: Variable | None
    """What the model's counter stands for after a return: a shared counter, or the result."""


def relax(flow: Dataflow, view: View, roots: Sequence[Root]) -> Relaxation:
    """Raises `c1pvass.Undecided` if the model is too large to build or to solve."""
    return _Unfolding(flow, view, roots).run()


class _Unfolding:
    def __init__(self, flow: Dataflow, view: View, roots: Sequence[Root]) -> None:
        self.flow, self.program, self.view, self.roots = flow, flow.program, view, roots
        holders = frozenset(view.holders.values())
        self.live = Liveness(
            flow,
            flow.steering | (flow.needed_for(holders) | flow.computed_from(holders)) & flow.knowable,
            holders,
        )
        given = (each.value for each in flow.flows if each.target in holders)
        starts = [*(root.start for root in roots), *(each.value for each in given if isinstance(each, Const))]
        lowest = min((view.sign * start for start in starts if isinstance(start, int)), default=0)
        self.machine = Machine(view.sign, 1 - lowest)
        self.states: dict[object, str] = {}
        self.places: dict[tuple[int, bool | None], list[str]] = {}
        self.entries: dict[Procedure, list[str]] = {}
        self.pending: list[tuple[str, _Copy, int, _Known]] = []

    def run(self) -> Relaxation:
        machine = self.machine
        ends: dict[Procedure, str] = {}
        for root in self.roots:
            procedure = root.procedure
            copy, holder = _Copy(procedure, (), None), self.view.holders.get(procedure)
            end = ends.setdefault(procedure, machine.state(f"{procedure.name}.end", procedure.span))
            if holder in self.live.inputs[procedure] and (procedure.in_cycle or root.start is not None):
                machine.move(machine.initial, self._entry(copy), root.start, procedure.span, push=end)
            else:
                machine.step(machine.initial, self._state(copy, procedure.entry, {}), push=end)
            for ending in (None, _RAISED):
                machine.step(self._exit(copy, ending), end, pop=end)
        while self.pending:
            if len(machine.spans) > _MOST_STATES:
                raise Undecided(f"the model has more than {_MOST_STATES} states")
            self._advance(*self.pending.pop())
        cycle = [
            state for procedure, states in self.entries.items() if procedure.in_cycle for state in states
        ]
        model, bounds = machine.solve(cycle)
        name = next((holder.name for holder in self.view.holders.values()), "0")
        counter = f"{name} + {machine.shift}" if machine.sign > 0 else f"{machine.shift} - {name}"
        return Relaxation(
            model,
            counter.replace("+ -", "- "),
            machine.spans,
            bounds,
            machine.sign,
            machine.shift,
            self.places,
            self.entries,
            ends,
        )

    def _state(self, copy: _Copy, node: int, known: _Known) -> str:
        """The state for the first node from here on that does more than assign."""
        while isinstance(assign := self.program.code[node], Assign):
            known, node = self._with(known, assign.target, self._value(assign.value, known)), assign.next
        known = {each: known[each] for each in self.live.at[node] if each in known} | self._holder_of(
            copy, known
        )
        key = copy, node, frozenset((variable, type(value), value) for variable, value in known.items())
        if key not in self.states:
            state = self.states[key] = self.machine.state(copy.procedure.name, self.program.code[node].span)
            self.places.setdefault((node, None), []).append(state)
            self.pending.append((state, copy, node, known))
        return self.states[key]

    def _holder_of(self, copy: _Copy, known: _Known) -> _Known:
        holder = self.view.holders.get(copy.procedure)
        return {holder: known[holder]} if holder and holder in known else {}

    def _entry(self, copy: _Copy) -> str:
        if copy not in self.states:
            procedure, holder = copy.procedure, self.view.holders.get(copy.procedure)
            state = self.states[copy] = self.machine.state(f"{procedure.name}.entry", procedure.span)
            self.entries.setdefault(procedure, []).append(state)
            known = dict(copy.flags) | (
                {holder: _X} if holder and holder in self.live.inputs[procedure] else {}
            )
            self.machine.step(state, self._state(copy, procedure.entry, known))
        return self.states[copy]

    def _exit(self, copy: _Copy, ending: Fault | None) -> str:
        if (copy, ending) not in self.states:
            name = f"{copy.procedure.name}.{'raise' if ending else 'return'}"
            self.states[copy, ending] = self.machine.state(name, copy.procedure.span)
        return self.states[copy, ending]

    def _evaluator(self, known: _Known) -> Evaluator:
        def unknown(_: Expr) -> Linear:
            return Linear.of(object())

        return Evaluator(lambda each: known[each] if each in known else unknown(each), unknown)

    def _value(self, expression: Expr, known: _Known) -> Symbolic:
        return self._evaluator(known).value(expression)

    def _with(self, known: _Known, variable: Variable, value: Symbolic) -> _Known:
        if variable not in self.live.tracked:
            return known
        if isinstance(value, Linear) and offset(value, COUNTER) is None:
            return _without(known, {variable})
        return known | {variable: value}

    def _advance(self, state: str, copy: _Copy, node: int, known: _Known) -> None:
        instruction = self.program.code[node]
        match instruction:
            case Branch():
                self._branch(state, copy, node, instruction, known)
            case Effect():
                for after in self._after_effect(instruction, known):
                    self.machine.step(state, self._state(copy, instruction.next, after))
                    if instruction.kind != "unlikely" or not self.view.forced:
                        self._fail(state, copy, instruction.on_error, after, INCIDENTAL)
            case Call():
                self._call(state, copy, instruction, known)
            case Loop():
                self._loop(state, copy, node, instruction, known)
            case Exit():
                self._leave(state, copy, instruction, known)
            case _:
                self.machine.step(state, self._state(copy, instruction.next, known))

    def _fail(
        self, state: str, copy: _Copy, handler: int, known: _Known, fault: Fault, pop: str | None = None
    ) -> None:
        self.machine.step(state, self._state(copy, handler, known | {copy.procedure.error: fault}), pop=pop)

    def _branch(self, state: str, copy: _Copy, node: int, branch: Branch, known: _Known) -> None:
        outcome = self._evaluator(known).condition(branch.condition)
        memo = branch.memo if branch.memo in self.live.tracked else None
        if memo and memo in known and not isinstance(outcome, bool):
            outcome = bool(known[memo])
        if branch.role == "divisor" and self.view.forced:
            outcome = False
        for side, target in ((True, branch.yes), (False, branch.no)):
            if outcome is (not side):
                continue
            floor = self._floor(outcome, side) if isinstance(outcome, Gap) else None
            taken = self.machine.state(f"{copy.procedure.name}.{'yes' if side else 'no'}", branch.span, floor)
            self.places.setdefault((node, side), []).append(taken)
            self.machine.step(state, taken)
            self.machine.step(taken, self._state(copy, target, known | {memo: side} if memo else known))

    def _floor(self, gap: Gap, side: bool) -> int | None:
        """The lower bound on `sign * x` that taking a side implies."""
        form = gap.at_most(side) or (gap.form if side == gap.holds_on else None)
        if form is None or form.symbols != {COUNTER}:
            return None
        factor, constant = form.coefficient(COUNTER) * self.view.sign, form.constant
        if gap.symbol == "==" and factor > 0:
            factor, constant = -factor, -constant
        return -(constant // factor) if factor < 0 else None

    def _after_effect(self, effect: Effect, known: _Known) -> Iterator[_Known]:
        outcomes = [known]
        for variable in self.flow.exposed if effect.kind == "call" else ():
            writes = [self._value(each, known) for each in self.program.facts[variable].outside_writes]
            if any(isinstance(value, Linear) for value in writes):
                outcomes = [_without(each, {variable}) for each in outcomes]
            elif variable in known:
                outcomes += [each | {variable: value} for each in outcomes for value in writes]
        return iter(outcomes)

    def _loop(self, state: str, copy: _Copy, node: int, loop: Loop, known: _Known) -> None:
        """Fold the counter's offset into the model, and forget other numbers that the loop changes."""
        end = max(
            (at for at, repeat in self.program.find(Repeat, copy.procedure) if repeat.next == node),
            default=node,
        )
        changed = {each.target for each in self.program.code[node:end] if isinstance(each, Assign)}
        holder = self.view.holders.get(copy.procedure)
        kept = _without(known, {each for each in changed & known.keys() if not _is_flag(known[each])})
        if holder and holder in changed and holder in known:
            target = self._state(copy, loop.next, _rebased(kept) | {holder: _X})
            self.machine.move(state, target, known[holder], loop.span)
        else:
            self.machine.step(state, self._state(copy, loop.next, kept))

    def _call(self, state: str, copy: _Copy, call: Call, known: _Known) -> None:
        callee = self.program.procedures[call.callee]
        inputs = {
            each: self._value(self.flow.incoming(call, each), known) for each in self.live.inputs[callee]
        }
        holder, written = self.view.holders.get(callee), self.flow.written[callee]
        flags = tuple(
            (each, value) for each, value in inputs.items() if _is_flag(value) and each is not holder
        )
        value = inputs.get(holder, _X) if holder else _X
        is_shared = holder is not None and holder in written and not self.flow.hides(call, holder)
        is_threaded = call.result in self.live.at[call.next] and callee.result in self.flow.integers
        carries = holder if is_shared else callee.result if is_threaded and self.view.holders else None
        inner, after = _Copy(callee, flags, carries), _without(known, {*written, call.result})
        if not self.view.forced:  # The call itself may overflow the stack.
            self._fail(state, copy, call.on_error, known, INCIDENTAL)
        if carries or not self.view.holders:
            self.machine.move(state, self._entry(inner), value, call.span, push=state)
            after = _rebased(after) | ({holder: _X} if holder and is_shared else {})
            returned = after | {call.result: _X} if carries is callee.result else after
            self.machine.step(self._exit(inner, None), self._state(copy, call.next, returned), pop=state)
            for fault in (_RAISED, INCIDENTAL):
                self._fail(self._exit(inner, fault), copy, call.on_error, after, fault, pop=state)
            return
        # The counter goes by value, so the caller carries on with its own and the callee never pops.
        if isinstance(value, int):
            self.machine.restart(state, self._entry(inner), value)
        else:
            self.machine.move(state, self._entry(inner), value, call.span, push=state)
        self.machine.step(state, self._state(copy, call.next, after))
        self._fail(state, copy, call.on_error, after, _RAISED)

    def _leave(self, state: str, copy: _Copy, leave: Exit, known: _Known) -> None:
        procedure = copy.procedure
        fault = known.get(procedure.error)
        is_incidental = isinstance(fault, Fault) and fault.kind in ("incidental", "assert")
        target = self._exit(copy, None if leave.is_normal else INCIDENTAL if is_incidental else _RAISED)
        if copy.carries and (leave.is_normal or copy.carries is not procedure.result):
            self.machine.move(state, target, self._value(copy.carries, known), leave.span)
        else:
            self.machine.step(state, target)


def _is_flag(value: Symbolic) -> bool:
    return value is None or isinstance(value, bool | str | Fault)


def _without(known: _Known, variables: set[Variable]) -> _Known:
    return {variable: value for variable, value in known.items() if variable not in variables}


def _rebased(known: _Known) -> _Known:
    """What is still known once the model's counter stands for a new value."""
    return {variable: value for variable, value in known.items() if not isinstance(value, Linear)}
