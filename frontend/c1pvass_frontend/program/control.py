"""What each branch has a say in: the nodes between it and the place where its two sides meet again."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, Repeat, successors
from c1pvass_frontend.program.program import Procedure, Program


class Region(NamedTuple):
    is_eventful: bool
    """It calls, raises, yields or spins."""
    assigns: frozenset[Variable]


def controlled_by_branches(program: Program) -> Iterator[tuple[int, Region]]:
    for procedure in program.procedures:
        edges = {node: _ordinary_successors(program, node) for node in procedure.nodes}
        certain = _postdominators(procedure, edges)
        for node, _ in program.find(Branch, procedure):
            meeting = (certain[node] << procedure.entry) & ~(1 << node)
            code = [program.code[each] for each in _before(meeting, node, edges)]
            assigns = frozenset(each.target for each in code if isinstance(each, Assign))
            yield node, Region(any(map(_is_event, code)), assigns)


def _before(meeting: int, branch: int, edges: dict[int, tuple[int, ...]]) -> Iterable[int]:
    """The nodes that follow a branch, up to those that have their bit set in `meeting`."""
    return graphs.reachable([branch], lambda node: (each for each in edges[node] if not meeting >> each & 1))


def _ordinary_successors(program: Program, node: int) -> tuple[int, ...]:
    """A fault that leaves the procedure at once would make every branch look as if it decided that."""
    instruction = program.code[node]
    if isinstance(instruction, Effect | Call) and isinstance(program.code[instruction.on_error], Exit):
        return (instruction.next,)
    return successors(instruction)


def _postdominators(procedure: Procedure, edges: dict[int, tuple[int, ...]]) -> dict[int, int]:
    """For each node, a bit for each node that every way out passes."""
    everything = (1 << len(procedure.nodes)) - 1
    found = dict.fromkeys(procedure.nodes, everything)
    changed = True
    while changed:
        changed = False
        for node in reversed(procedure.nodes):
            common = everything if edges[node] else 0
            for successor in edges[node]:
                common &= found[successor]
            common |= 1 << node - procedure.entry
            if common != found[node]:
                found[node], changed = common, True
    return {node: 0 if bits == everything else bits for node, bits in found.items()}


def _is_event(instruction: object) -> bool:
    if isinstance(instruction, Mark):
        return instruction.role in ("yield", "breach")
    return isinstance(instruction, Call | Exit) or (
        isinstance(instruction, Repeat) and instruction.is_endless
    )
