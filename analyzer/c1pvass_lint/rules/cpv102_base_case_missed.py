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

from c1pvass_lint.defect import Defect, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.forced import forced_repeats
from c1pvass_lint.witnesses.divergence import describe, endless_start


def check(cycle: Cycle) -> Iterator[Defect]:
    if found := cycle.once(endless_start):
        yield describe(cycle, *found)
    for way in forced_repeats(cycle):
        guards = [limit for limit in cycle.limits if way.node in limit.guarded and limit.counter][:1]
        idle = (each for each in guards if each.counter and each.counter.steps[way].stands_still)
        still = "".join(f"{limit.variable} stays the same, as does all else" for limit in idle)
        yield Defect(
            way.span,
            f"this call of {name_of(way.caller)} never reaches a base case:"
            f" {still or 'it changes nothing'} that is tested on the way to it",
            way.caller,
            Evidence("exhausted", "every path to this call is taken again by the call that it makes"),
            frozenset(each for limit in guards for each in limit.variables),
            tuple(Note(limit.span, "this base case is missed") for limit in guards),
            way,
        )
