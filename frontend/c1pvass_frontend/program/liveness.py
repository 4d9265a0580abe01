"""Which of the tracked variables still matter at each node. States that differ only in others are one."""

from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Expr, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Loop, successors
from c1pvass_frontend.program.program import Procedure

_Set = frozenset[Variable]


class Liveness:
    def __init__(self, flow: Dataflow, tracked: _Set, watched: _Set = frozenset()) -> None:
        """`watched` variables count as used at the start of each procedure that can see them."""
        self._flow, self._program = flow, flow.program
        self.tracked = tracked | watched
        self.outputs = {each: in_order(flow.written[each] & self.tracked) for each in flow.program.procedures}
        self._live: list[_Set] = [frozenset()] * len(flow.program.code)
        self._watched = watched
        pending = dict.fromkeys(flow.program.procedures)
        while pending:
            procedure, _ = pending.popitem()
            before = self._live[procedure.entry]
            while self._sweep(procedure):
                pass
            if self._live[procedure.entry] != before:
                pending.update(dict.fromkeys(flow.callers[procedure]))
        ordered = {live: in_order(live) for live in set(self._live)}
        self.at = [ordered[live] for live in self._live]
        self.inputs = {each: in_order(self._inputs(each)) for each in flow.program.procedures}
        self.joins = self._joins()

    def _sweep(self, procedure: Procedure) -> bool:
        changed = False
        for node in reversed(procedure.nodes):
            live = self._before(procedure, node)
            if node == procedure.entry:
                live |= {each for each in self._watched if self._program.sees(procedure, each)}
            if live != self._live[node]:
                self._live[node], changed = live, True
        return changed

    def _before(self, procedure: Procedure, node: int) -> _Set:
        instruction, live = self._program.code[node], self._live
        match instruction:
            case Assign(target=target, value=value, next=following):
                after = live[following]
                return after - {target} | self._uses(value) if target in after else after
            case Branch(condition=condition, memo=memo, yes=yes, no=no):
                return live[yes] | live[no] | self._uses(condition) | (self.tracked & {memo})
            case Effect(next=following, on_error=on_error):
                return live[following] | live[on_error] - {procedure.error}
            case Call(next=following, on_error=on_error):
                inputs = self._inputs(self._program.procedures[instruction.callee])
                passed = self._uses(*(self._flow.incoming(instruction, each) for each in inputs))
                return live[following] - {instruction.result} | live[on_error] - {procedure.error} | passed
            case Exit(is_normal=is_normal):
                return self._uses(
                    procedure.result if is_normal else procedure.error, *self.outputs[procedure]
                )
            case _:
                return live[instruction.next]

    def _uses(self, *expressions: Expr) -> _Set:
        return operands(*expressions) & self.tracked

    def _inputs(self, procedure: Procedure) -> _Set:
        live = self._live[procedure.entry]
        return frozenset(
            each for each in live if each.owner != procedure.number or each in procedure.parameters
        )

    def _joins(self) -> set[int]:
        """The nodes where paths meet."""
        seen: set[int] = set()
        joins = {node for node, _ in self._program.find(Loop)}
        for instruction in self._program.code:
            for successor in successors(instruction):
                (joins if successor in seen else seen).add(successor)
        return joins
