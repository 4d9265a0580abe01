"""Some start value recurses for ever.

The function has a base case, but the counter steps over it, moves away from it or stands still. A
public function is tried with integers from 0 up; a private one with what its callers pass. Arguments
that break an evident order, such as `k > n` for a binomial coefficient, are not held against it. A
call that changes nothing that is tested on the way to it is reported whoever the callers are.

## Example

```python
def orderings(items):
    if items == 1:
        return 1
    return items * orderings(items - 1)
```

## Fix

Make the base case cover every value that the counter can get to, or reject the bad ones first.

```python
def orderings(items):
    if items <= 1:
        return 1
    return items * orderings(items - 1)
```
"""

from collections.abc import Iterator
from itertools import chain, islice

from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.divergence import Lasso, describe, endless, faulty_starts
from c1pvass_lint.study.escape import may_be_forced
from c1pvass_lint.study.standstill import standstills
from c1pvass_lint.study.starts import Start
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    trapped = study.once(may_be_forced) if study.integers else []

    def test(start: Start) -> Lasso | None:
        return endless(study, start) if start.procedure in trapped else None

    forced = faulty_starts(study, test) if trapped else ()
    yield from islice(chain((describe(study, *each) for each in forced), standstills(study)), 1)
