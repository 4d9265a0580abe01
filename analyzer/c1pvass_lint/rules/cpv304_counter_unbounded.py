"""A counter grows without bound, nothing else changes, and nothing that depends on it can stop it.

The function counts its attempts but never gives up, or tests the count and then carries on. A failure
that lasts ends in a RecursionError.

## Example

```python
def connect(dial, attempt=0):
    try:
        return dial()
    except ConnectionError:
        print("attempt", attempt)
        return connect(dial, attempt + 1)
```

## Fix

Give up at a limit. To retry for ever, use a loop.

```python
def connect(dial, attempt=0):
    try:
        return dial()
    except ConnectionError:
        if attempt >= 5:
            raise
        return connect(dial, attempt + 1)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of, show_sequence
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.repeats import runaways, tests_of


def check(cycle: Cycle) -> Iterator[Defect]:
    for runaway in runaways(cycle):
        counter, _, way, start = runaway
        variable, change = counter.holders[way.caller], counter.steps[way].change
        values = [(start or 0) + change * level for level in range(3)]
        notes = tuple(
            Note(way.span, f"calls {name_of(way.callee)} again with {variable} = {each}")
            for each in values[1:]
        )
        summary, inputs = "the same path can be taken at every level", ((variable.name, values[0]),)
        tests = (cycle.program.code[node] for node in tests_of(cycle, counter))
        yield Defect(
            way.span,
            f"{variable} {'grows' if change > 0 else 'falls'} without bound in {name_of(way.caller)}"
            f"{f' ({show_sequence(values)})' if start is not None else ''} and nothing that depends on it"
            " stops the recursion",
            way.caller,
            Evidence("witness", summary, notes, inputs, way.caller.qualified_name),
            counter.copies,
            tuple(Note(each.span, "this test does not stop it") for each in tests),
            runaway,
        )
