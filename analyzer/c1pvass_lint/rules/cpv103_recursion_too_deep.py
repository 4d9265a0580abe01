"""A known argument, or a depth limit, lies beyond the interpreter's recursion limit.

Python raises RecursionError at about 1,000 frames. A call that must go deeper fails, and a depth limit
above that never gets to fire. The rule heeds `sys.setrecursionlimit`, the `recursion-limit` setting,
and a cache that earlier calls may have warmed.

## Example

```python
def triangle(n):
    return 0 if n <= 0 else n + triangle(n - 1)


TOTAL = triangle(5000)
```

## Fix

Use a loop, lower the limit, or raise the interpreter's.

```python
def triangle(n):
    return sum(range(n + 1))


TOTAL = triangle(5000)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of, show_call, witness
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.overflow import far_limits, overflows


def check(cycle: Cycle) -> Iterator[Defect]:
    for overflow in overflows(cycle):
        start, chain, frames = overflow
        yield Defect(
            cycle.program.code[start.route[0]].span,
            f"{show_call(start.procedure, chain[0].values)} recurses past the interpreter's limit of"
            f" {frames} frames",
            start.root,
            witness(cycle, start, chain, "every run gets this deep"),
            cycle.stepped,
            (Note(start.procedure.span, "the recursive function"),),
            overflow,
            is_one_of_many=True,
        )
    for far in far_limits(cycle):
        limit, _, first, bound, frames = far
        yield Defect(
            limit.span,
            f"this limit on {limit.variable} in {name_of(limit.procedure)} never fires: it takes"
            f" {limit.variable} from {first} to {bound}, but the interpreter stops at {frames} frames",
            limit.procedure,
            Evidence("exhausted", f"no run of fewer than {frames} frames gets to the limit"),
            limit.variables,
            cause=far,
        )
