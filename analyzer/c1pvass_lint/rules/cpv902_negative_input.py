"""A negative argument to a public function recurses for ever.

Off by default, since most callers never pass one. Turn it on where the argument comes from outside.

## Example

```python
def factorial(n):
    if n == 0:
        return 1
    return n * factorial(n - 1)
```

## Fix

Reject negative values, or declare the range.

```python
def factorial(n):
    if n < 0:
        raise ValueError("n must not be negative")
    if n == 0:
        return 1
    return n * factorial(n - 1)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.divergence import describe, negative_start


def check(cycle: Cycle) -> Iterator[Defect]:
    if cycle.counters and (found := negative_start(cycle)):
        yield describe(cycle, *found)
