"""Every path through a function recurses.

Any call of it ends in a RecursionError. No counter is needed for this: a property that reads itself
is the commonest case. An assertion is no base case, and neither is a handler for RecursionError. A
generator that yields before it recurses is left alone, since its consumer can stop.

## Example

```python
def pairs(month):
    return pairs(month - 1) + pairs(month - 2)
```

## Fix

Add a path that returns without the call.

```python
def pairs(month):
    if month <= 1:
        return month
    return pairs(month - 1) + pairs(month - 2)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.trap import traps


def check(cycle: Cycle) -> Iterator[Defect]:
    for trap in cycle.once(traps):
        (first, *others), (call, *more) = trap.procedures, trap.calls
        through = " and ".join(map(name_of, others[:2])) + (" and others" if others[2:] else "")
        yield Defect(
            call.span,
            f"{name_of(first)} has no base case: every path calls it again"
            + (through and f", through {through}"),
            first,
            Evidence("proof", "no run returns, for every input and at any depth"),
            related=tuple(Note(each.span, "this call recurses too") for each in more),
            cause=trap,
            is_one_of_many=True,
        )
