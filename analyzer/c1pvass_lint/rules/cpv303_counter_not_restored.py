"""A shared counter is put back on some paths but not all, or a depth adds up across siblings.

Either way the counter ends up counting something other than depth: indentation creeps to the right, or
a wide and shallow input trips the depth limit. Exits by exception are not counted.

Cursors, ids and budgets are meant to keep growing, so this is the one rule that looks at a name. A
counter that is never put back is reported only if it has a limit, and its name holds `depth`, `level`,
`nesting`, `indent` or `height`.

## Example

```python
class Printer:
    def __init__(self):
        self.depth = 0

    def write(self, node):
        self.depth += 1
        if not node.children:
            return node.text
        text = "".join(self.write(child) for child in node.children)
        self.depth -= 1
        return text
```

## Fix

Put it back in a `finally` block, or pass `depth + 1` as an argument.

```python
class Printer:
    def __init__(self):
        self.depth = 0

    def write(self, node):
        self.depth += 1
        try:
            if not node.children:
                return node.text
            return "".join(self.write(child) for child in node.children)
        finally:
            self.depth -= 1
```
"""

from collections.abc import Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Binary, Compare, Opaque, Variable, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Loop
from c1pvass_frontend.program.linear import offset
from c1pvass_frontend.scan.shared import DEPTH_NAME
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.study.counters import Counter, changed_inputs
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.paths import Paths, State
from c1pvass_lint.study.progress import has_siblings
from c1pvass_lint.study.routes import Place, routes
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        if not counter.is_stepped or any(paths.is_merged for paths in study.paths.values()):
            continue
        for procedure, paths in study.paths.items():
            variable = counter.holders.get(procedure)
            if variable is None or not study.program.sees(procedure, variable):
                continue
            defect = (counter.is_shared and _leak(study, counter, paths, variable)) or _sum(
                study, counter, paths, variable
            )
            if defect:
                yield defect
                break


def _balances(paths: Paths, variable: Variable) -> dict[State, int | None]:
    """How far the counter has moved, at each return and each round of a loop that changes it."""
    ends = [
        *paths.returns(paths.edges),
        *(drift.state for drift in paths.drifts if drift.variable is variable),
    ]
    return {state: offset(paths.value(state, variable), variable) for state in ends}


def _is_settled_elsewhere(study: Study, counter: Counter, sign: int) -> bool:
    """Whether some path gives back more than it took, as the second half of a pair of functions does."""
    everywhere = (_balances(paths, counter.variable) for paths in study.paths.values())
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


def _leak(study: Study, counter: Counter, paths: Paths, variable: Variable) -> Defect | None:
    program, balances = study.program, _balances(paths, variable)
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
    update = next(node for node in route if _updates(study, node, variable))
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


def _updates(study: Study, node: int, variable: Variable) -> bool:
    instruction = study.program.code[node]
    return (
        isinstance(instruction, Assign)
        and instruction.target is variable
        and instruction.value is not variable
    )


def _sum(study: Study, counter: Counter, paths: Paths, variable: Variable) -> Defect | None:
    """A limited depth that one child leaves changed for the next."""
    program = study.program
    limits = [limit for limit in counter.limits if study.is_steady(limit)]
    if (
        not limits
        or not DEPTH_NAME.search(variable.name)
        or not any(approaches(step, limits[0]) for step in counter.steps if step.change)
    ):
        return None
    if counter.is_shared:
        is_handled = study.is_restored(counter) or Opaque() in program.facts[variable].outside_writes
        stays = [state for state, balance in _balances(paths, variable).items() if balance]
        if (
            is_handled
            or not stays
            or not has_siblings(study, counter.steps)
            or not _only_adds(study, counter)
        ):
            return None
        route = graphs.path_to(stays[0], paths.after([paths.start]))
    else:
        drifts = [
            each
            for each in paths.drifts
            if each.variable is variable and _visits_children(study, counter, each.loop, each.state.node)
        ]
        drifts = [each for each in drifts if offset(paths.value(each.state, variable), variable)]
        if not drifts:
            return None
        route = [
            state
            for state in graphs.path_to(drifts[0].state, paths.after([paths.start]))
            if state.node > drifts[0].loop
        ]
    update = next((state.node for state in route if _updates(study, state.node, variable)), None)
    if update is None:
        return None
    span = program.place(update)
    steps = (
        Note(span, f"changes {variable} for one child"),
        Note(limits[0].span, "tests it for the next, with that change still in it"),
    )
    return Defect(
        span,
        f"{variable} adds up across siblings in {paths.procedure.name}(),"
        f" so the limit on {line_of(limits[0].span, span)} counts nodes, not depth",
        paths.procedure,
        Evidence("witness", f"nothing puts {variable} back between two children", steps),
        counter.copies,
        (Note(limits[0].span, "the limit"),),
    )


def _only_adds(study: Study, counter: Counter) -> bool:
    """Whether the cycle just steps it one way. A high-water mark is stepped only to keep up with a depth."""
    variable = counter.variable
    others = {
        each for other in study.counters if other is not counter and other.is_stepped for each in other.copies
    }
    assignments = study.program.find(Assign, *study.program.cycle)
    updates = [each for node, each in assignments if _updates(study, node, variable)]
    ways = {
        each.value.symbol if isinstance(each.value, Binary) and variable in operands(each.value) else None
        for each in updates
    }
    return len(ways) == 1 and None not in ways and all(others.isdisjoint(each.control) for each in updates)


def _visits_children(study: Study, counter: Counter, head: int, end: int) -> bool:
    """Whether a `for` loop recurses on each item. A `while` loop may be going down as it counts."""
    inside = [step for step in counter.steps if head < step.node < end and step.kind != "reset"]
    return study.program.at(Loop, head).kind == "for" and any(
        changed_inputs(study.flow, step, counter) for step in inside
    )
