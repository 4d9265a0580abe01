"""Cheap tests that a recursion plainly has a way out. Most do, and then no model or search is needed."""

from collections.abc import Callable

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Catches, Const, Fault, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit
from c1pvass_frontend.program.program import Procedure, Program
from c1pvass_lint.study.study import Study


def can_end(study: Study) -> bool:
    """Whether each circle of calls has some path that returns or raises on purpose."""
    return not _trapped(
        study.program, lambda branch: branch.role != "test" and bool(operands(branch.condition))
    )


def may_be_forced(study: Study) -> list[Procedure]:
    """The procedures of the cycle that opaque conditions alone cannot end, for some tracked values."""
    return _trapped(study.program, lambda branch: study.flow.is_knowable(branch.condition))


def _trapped(program: Program, needs_both: Callable[[Branch], bool]) -> list[Procedure]:
    """Those with no way out, if they can call each other for ever.

    `needs_both` tells the branches whose side is not ours to choose.
    """
    strict = {
        node
        for node, branch in program.find(Branch, *program.cycle)
        if needs_both(branch) and not isinstance(branch.condition, Catches)
    }
    nodes = [node for procedure in program.cycle for node in procedure.nodes]
    free: set[int] = set()

    def is_free(node: int) -> bool:
        match program.code[node]:
            case Exit(is_normal=is_normal):
                return is_normal
            case Assign(value=Const(value=Fault(kind="raise"))) as throw if isinstance(
                program.code[throw.next], Exit
            ):
                return True
            case Branch(yes=yes, no=no, role=role):
                return (
                    no in free
                    if role == "divisor"
                    else (all if node in strict else any)((yes in free, no in free))
                )
            case Effect(kind=kind, next=following, on_error=on_error):
                return following in free or (kind != "unlikely" and on_error in free)
            case Call(callee=callee, next=following):
                return following in free and program.procedures[callee].entry in free
            case other:
                return other.next in free

    while not all(procedure.entry in free for procedure in program.cycle):
        count = len(free)
        for node in reversed(nodes):
            if node not in free and is_free(node):
                free.add(node)
        if len(free) == count:
            break
    trapped = [procedure for procedure in program.cycle if procedure.entry not in free]

    def callees(procedure: Procedure) -> list[Procedure]:
        called = (program.procedures[call.callee] for _, call in program.find(Call, procedure))
        return [each for each in called if each.in_cycle and each.entry not in free]

    return trapped if graphs.cycles(trapped, callees) else []
