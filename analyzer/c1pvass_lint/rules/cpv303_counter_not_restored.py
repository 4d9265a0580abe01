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

from c1pvass_lint.defect import Defect, line_of, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.balance import leaks, sums
from c1pvass_lint.verdict.cycle import Cycle


def check(cycle: Cycle) -> Iterator[Defect]:
    for leak in leaks(cycle):
        name, variable, update = name_of(leak.walk.procedure), leak.variable, cycle.program.place(leak.update)
        end = cycle.program.place(leak.leaves_at or leak.route[-1].node)
        steps = (
            Note(update, f"changes {variable} by {leak.amount:+}"),
            Note(end, "goes on without undoing that"),
        )
        yield Defect(
            end if leak.leaves_at else update,
            f"{name} returns here without putting back {variable}, which {line_of(update, end)} changed"
            if leak.leaves_at
            else f"{name} puts {variable} back on some paths from here but not on all",
            leak.walk.procedure,
            Evidence("witness", f"this path leaves {variable} off by {leak.amount:+}", steps),
            leak.counter.copies,
            steps[:1] if leak.leaves_at else (),
            leak,
        )
    for total in sums(cycle):
        variable, update = total.variable, cycle.program.place(total.update)
        limit = cycle.limits_on(total.counter)[0]
        steps = (
            Note(update, f"changes {variable} for one child"),
            Note(limit.span, "tests it for the next, with that change still in it"),
        )
        yield Defect(
            update,
            f"{variable} adds up across siblings in {name_of(total.walk.procedure)},"
            f" so the limit on {line_of(limit.span, update)} counts nodes, not depth",
            total.walk.procedure,
            Evidence("witness", f"nothing puts {variable} back between two children", steps),
            total.counter.copies,
            (Note(limit.span, "the limit"),),
            total,
        )
