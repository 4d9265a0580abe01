"""Shared counters that one path puts back and another does not."""

import re

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Compare, Variable
from c1pvass_frontend.program.instructions import Assign, Branch
from c1pvass_frontend.program.linear import offset
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.paths import Paths, State
from c1pvass_lint.study.routes import Place, routes
from c1pvass_lint.study.study import Study

DEPTH_NAME = re.compile("depth|level|nesting|indent|height", re.IGNORECASE)


def leak_in(study: Study, counter: Counter, paths: Paths, variable: Variable) -> Defect | None:
    program, balances = study.program, balances_of(paths, variable)
    is_depth = DEPTH_NAME.search(variable.name) is not None
    if not is_depth and program.facts[variable].is_index:
        return None  # A cursor is put back only when its parser backtracks.
    calls = [state for node in sorted(paths.recursive_calls(paths.edges)) for state in paths.states[node]]
    moved = {state: change for state in calls if (change := offset(paths.value(state, variable), variable))}
    restored = [
        change
        for state, change in moved.items()
        if any(balances.get(end) == 0 for end in paths.returns(paths.after([state])))
    ]
    if not restored or (
        _is_settled_elsewhere(study, counter, restored[0]) and not _are_unrelated(study, paths, variable)
    ):
        return None
    if not any((balance or 0) * restored[0] > 0 for balance in balances.values()):
        return None
    if not any(
        each.has_recursed and balances.get(each.state) == 0 for each in routes(program, paths, {}, bool)
    ):
        return None
    # A depth is never below 0, so `if depth > 0: depth -= 1` always puts it back.
    ways = routes(
        program, paths, {variable: Range(0, None)}, lambda each: is_depth or not _may_keep(study, each)
    )
    end = next((each for each in ways if (balances.get(each.state) or 0) * restored[0] > 0), None)
    if end is None:
        return None
    leak, route = end.state, [each.state.node for each in graphs.path_to(end, ways)]
    update = next(node for node in route if is_update(study, node, variable))
    exits = [
        node
        for node in route
        if isinstance(each := program.code[node], Assign) and each.target is paths.procedure.result
    ]
    is_return = bool(exits) and program.code[exits[-1]].span != paths.procedure.span
    if not is_depth and not (
        is_return and balances[leak] in restored and not _is_success(study, paths, exits[-1])
    ):
        return None  # A tally that is taken back on failure, or a search that keeps what it has found.
    first, span = program.place(update), program.place(exits[-1] if is_return else update)
    if is_return:
        message = (
            f"{paths.procedure.name}() returns here without putting back {variable},"
            f" which {line_of(first, span)} changed"
        )
    else:
        message = f"{paths.procedure.name}() puts {variable} back on some paths from here but not on all"
    steps = (
        Note(first, f"changes {variable} by {balances[leak]:+}"),
        Note(program.place(exits[-1] if exits else leak.node), "goes on without undoing that"),
    )
    return Defect(
        span,
        message,
        paths.procedure,
        Evidence("witness", f"this path leaves {variable} off by {balances[leak]:+}", steps),
        counter.copies,
        steps[:1] if is_return else (),
    )


def balances_of(paths: Paths, variable: Variable) -> dict[State, int | None]:
    """How far the counter has moved, at each return and each round of a loop that changes it."""
    ends = [
        *paths.returns(paths.edges),
        *(drift.state for drift in paths.drifts if drift.variable is variable),
    ]
    return {state: offset(paths.value(state, variable), variable) for state in ends}


def _is_settled_elsewhere(study: Study, counter: Counter, sign: int) -> bool:
    """Whether some path gives back more than it took, as the second half of a pair of functions does."""
    everywhere = (balances_of(paths, counter.variable) for paths in study.paths.values())
    return any(balance and balance * sign < 0 for balances in everywhere for balance in balances.values())


def _are_unrelated(study: Study, paths: Paths, variable: Variable) -> bool:
    """Whether each update hangs on a different parameter. Other conditions may be one in two spellings."""
    updates = [each for _, each in study.program.find(Assign) if each.target is variable]
    conditions = [each for update in updates for each in update.control]
    is_plain = all(
        each in paths.procedure.parameters and each not in study.flow.assigned for each in conditions
    )
    return (
        is_plain
        and all(len(update.control) == 1 for update in updates)
        and len(set(conditions)) == len(updates)
    )


def _is_success(study: Study, paths: Paths, node: int) -> bool:
    """Whether a `return` gives True, in a function that can give False."""
    results = [each.value for _, each in study.program.find(Assign) if each.target is paths.procedure.result]
    is_true = getattr(study.program.at(Assign, node).value, "value", None) is True
    return is_true and any(getattr(each, "value", None) is False for each in results)


def _may_keep(study: Study, place: Place) -> bool:
    """A backtracking search keeps its change on purpose, once a test has told it that a call worked."""
    test = study.program.code[place.state.node]
    if not place.has_recursed or not isinstance(test, Branch) or test.role != "test":
        return False
    return not isinstance(test.condition, Compare) or test.condition.symbol not in ("<", "<=")


def is_update(study: Study, node: int, variable: Variable) -> bool:
    instruction = study.program.code[node]
    return (
        isinstance(instruction, Assign)
        and instruction.target is variable
        and instruction.value is not variable
    )
