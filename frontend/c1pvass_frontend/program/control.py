"""What each branch has a say in: the nodes between it and the place where its two sides meet again."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, Repeat
from c1pvass_frontend.program.program import Procedure, Program


class Region(NamedTuple):
    is_eventful: bool
    """It calls, raises, yields or spins."""
    assigns: frozenset[Variable]
    """Left empty if it is eventful, since the branch then matters in any case."""


def controlled_by_branches(program: Program) -> Iterator[tuple[int, Region]]:
    for procedure in program.procedures:
        edges = {node: _ordinary_successors(program, node) for node in procedure.nodes}
        certain = _postdominators(procedure, edges)
        events = {node for node in procedure.nodes if _is_event(program.code[node])}
        for node, _ in program.find(Branch, procedure):
            meeting = (certain[node] << procedure.entry) & ~(1 << node)
            yield node, _region(program, node, meeting, edges, events)


def _region(
    program: Program, branch: int, meeting: int, edges: dict[int, tuple[int, ...]], events: set[int]
) -> Region:
    """It is made of the nodes that follow a branch, up to those that have their bit set in `meeting`."""
    nodes, seen = [branch], {branch}
    for node in nodes:
        for successor in edges[node]:
            if successor not in seen and not meeting >> successor & 1:
                if successor in events:
                    return Region(True, frozenset())
                seen.add(successor)
                nodes.append(successor)
    code = (program.code[node] for node in nodes)
    return Region(False, frozenset(each.target for each in code if isinstance(each, Assign)))


def _ordinary_successors(program: Program, node: int) -> tuple[int, ...]:
    """A fault that leaves the procedure at once would make every branch look as if it decided that."""
    instruction = program.code[node]
    if isinstance(instruction, Effect | Call) and isinstance(program.code[instruction.on_error], Exit):
        return (instruction.next,)
    return program.successors[node]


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
