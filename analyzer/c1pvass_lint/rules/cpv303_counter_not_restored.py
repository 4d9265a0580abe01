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
from c1pvass_frontend.program.expressions import Binary, Opaque, Variable, operands
from c1pvass_frontend.program.instructions import Assign, Loop
from c1pvass_frontend.program.linear import offset
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import Counter, changed_inputs
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.leaks import DEPTH_NAME, balances_of, is_update, leak_in
from c1pvass_lint.study.paths import Paths
from c1pvass_lint.study.progress import has_siblings
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        if not counter.is_stepped or any(paths.is_merged for paths in study.paths.values()):
            continue
        for procedure, paths in study.paths.items():
            variable = counter.holders.get(procedure)
            if variable is None or not study.program.sees(procedure, variable):
                continue
            defect = (counter.is_shared and leak_in(study, counter, paths, variable)) or _sum(
                study, counter, paths, variable
            )
            if defect:
                yield defect
                break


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
        stays = [state for state, balance in balances_of(paths, variable).items() if balance]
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
    update = next((state.node for state in route if is_update(study, state.node, variable)), None)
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
    updates = [each for node, each in assignments if is_update(study, node, variable)]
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
