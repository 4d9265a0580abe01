"""Which of the tracked variables still matter at each node. States that differ only in others are one.

Sets of variables are bit masks here, since the sweeps do little but join them.
"""

from collections.abc import Callable, Iterable

from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Expr, Form, Opaque, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark
from c1pvass_frontend.program.program import Procedure


class Liveness:
    def __init__(
        self,
        flow: Dataflow,
        tracked: frozenset[Variable],
        watched: frozenset[Variable] = frozenset(),
        uses: Callable[..., frozenset[Variable]] = operands,
    ) -> None:
        """`watched` variables count as used at the start of each procedure that can see them."""
        program = self._program = flow.program
        self._flow, self._uses = flow, uses
        self.tracked = tracked | watched
        self.outputs = {each: in_order(flow.written[each] & self.tracked) for each in program.procedures}
        self._order = in_order(self.tracked)
        self._bits = {each: 1 << place for place, each in enumerate(self._order)}
        self._live = [0] * len(program.code)
        self._used: dict[int, int] = {}
        for procedure in program.procedures:
            self._live[procedure.entry] = self._mask(watched.intersection(program.visible(procedure)))
        pending = dict.fromkeys(program.procedures)
        while pending:
            procedure, _ = pending.popitem()
            before = self._live[procedure.entry]
            while self._sweep(procedure):
                pass
            if self._live[procedure.entry] != before:
                pending.update(dict.fromkeys(flow.callers[procedure]))
        ordered = {mask: self._members(mask) for mask in set(self._live)}
        self.at = [ordered[mask] for mask in self._live]
        self.inputs = {each: self._inputs(each) for each in program.procedures}

    def _sweep(self, procedure: Procedure) -> bool:
        """Go through the nodes from the end, and say whether a loop has something new to take round."""
        live, bits, code, heads = self._live, self._bits, self._program.code, self._program.revisited
        error, is_unsettled = bits.get(procedure.error, 0), False
        for node in reversed(procedure.nodes):
            each = code[node]
            if isinstance(each, Assign):
                before, target = live[each.next], bits.get(each.target, 0)
                if before & target:
                    before = before & ~target | self._uses_at(node, each.value)
            elif isinstance(each, Effect):
                before = live[each.next] | live[each.on_error] & ~error
            elif isinstance(each, Branch):
                memo = bits.get(each.memo, 0) if each.memo else 0
                before = live[each.yes] | live[each.no] | self._uses_at(node, each.condition) | memo
            elif isinstance(each, Call):
                returned = live[each.next] & ~bits.get(each.result, 0)
                before = self._passed(each) | returned | live[each.on_error] & ~error
            elif isinstance(each, Exit):
                before = self._mask(
                    (procedure.result if each.is_normal else procedure.error, *self.outputs[procedure])
                )
            elif isinstance(each, Mark) and isinstance(each.subject, Form):
                before = live[each.next] | self._uses_at(node, Opaque(form=each.subject))
            else:
                before = live[each.next]
            if before & ~live[node]:
                live[node] |= before
                is_unsettled = is_unsettled or node in heads
        return is_unsettled

    def _passed(self, call: Call) -> int:
        inputs = self._inputs(self._program.procedures[call.callee])
        return self._mask(self._uses(*(self._flow.incoming(call, each) for each in inputs)))

    def _uses_at(self, node: int, expression: Expr) -> int:
        if node not in self._used:
            self._used[node] = self._mask(self._uses(expression))
        return self._used[node]

    def _mask(self, variables: Iterable[Variable]) -> int:
        return sum({self._bits.get(each, 0) for each in variables})

    def _members(self, mask: int) -> tuple[Variable, ...]:
        found = []
        while mask:
            lowest = mask & -mask
            found.append(self._order[lowest.bit_length() - 1])
            mask ^= lowest
        return tuple(found)

    def _inputs(self, procedure: Procedure) -> tuple[Variable, ...]:
        live = self._members(self._live[procedure.entry])
        return tuple(each for each in live if each.owner != procedure.number or each in procedure.parameters)
