"""Give one memo to tests that are the same once copies are seen through, as `n > 3` and `copy > 3` are.

Tests with the same text have theirs already. Only `conditions` can pair those, since an opaque test keeps no
trace of what it asks; and copies are known only once the whole procedure is lowered.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Compare, Const, Variable, VariableKind, is_opaque, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Instruction, successors
from c1pvass_frontend.program.printing import show


def share_memos(
    code: dict[int, Instruction], private: frozenset[Variable], new: Callable[[str, VariableKind], Variable]
) -> list[Instruction]:
    """`code` is one procedure's, by node. No call can change the `private` variables."""
    tests = {node: each for node, each in code.items() if isinstance(each, Branch) and _is_plain_test(each)}
    inputs = {node: operands(each.condition) for node, each in tests.items()}
    counts = Counter(inputs.values())
    groups: dict[tuple[str, frozenset[Variable]], dict[int, Branch]] = {}
    for node, read in inputs.items():
        if read and counts[read] > 1:
            groups.setdefault((show(tests[node].condition), read), {})[node] = tests[node]
    shared = dict(code)
    for (text, read), group in groups.items():
        memos, condition = {each.memo for each in group.values()}, next(iter(group.values())).condition
        if len(group) > 1 and (len(memos) > 1 or None in memos) and not _may_go_stale(code, group, read):
            sides = (condition.left, condition.right) if isinstance(condition, Compare) else ()
            is_stable = read <= private and any(isinstance(each, Const) for each in sides)
            memo = new(f"({text})", "memo" if is_stable else "hunch")
            shared.update({node: replace(branch, memo=memo) for node, branch in group.items()})
    return list(shared.values())


def _is_plain_test(branch: Branch) -> bool:
    """A type test does not record which types it asks for, so two of them may only look alike."""
    is_loop = branch.decision is not None and branch.decision.kind == "while"
    is_understood = isinstance(branch.condition, Compare | Variable) and not is_opaque(branch.condition)
    return branch.role == "test" and not is_loop and is_understood


def _may_go_stale(code: dict[int, Instruction], tests: Collection[int], read: frozenset[Variable]) -> bool:
    """Whether what the tests read can be assigned between two of them."""

    def onward(firsts: Iterable[int]) -> Collection[int]:
        return graphs.reachable(firsts, lambda node: successors(code[node]))

    writes = (node for node in onward(tests) if _written(code[node]) in read)
    return any(node in tests for node in onward(writes))


def _written(instruction: Instruction) -> Variable | None:
    if isinstance(instruction, Assign):
        return instruction.target
    return instruction.result if isinstance(instruction, Call) else None
