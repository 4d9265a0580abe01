"""No counter bounds the depth of a recursion.

Off by default, since most walks of a tree are like this. Turn it on to audit code that reads untrusted
input, where deep nesting is a way to raise RecursionError. It includes a cycle that passes its counter
on unchanged, or that goes round the test.

## Example

```python
def flatten(value):
    if not isinstance(value, list):
        return [value]
    return [leaf for item in value for leaf in flatten(item)]
```

## Fix

Count the depth, and stop at a limit.

```python
def flatten(value, depth=0):
    if depth > 100:
        raise ValueError("nested too deeply")
    if not isinstance(value, list):
        return [value]
    return [leaf for item in value for leaf in flatten(item, depth + 1)]
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, calls_along, name_of
from c1pvass_lint.findings import Evidence
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import is_approached
from c1pvass_lint.verdict.proof import way_round
from c1pvass_lint.witnesses.dead_arms import everything


def check(cycle: Cycle) -> Iterator[Defect]:
    ways = way_round(cycle, cycle.ways)
    reach = cycle.once(everything) if ways and cycle.counters else None
    if ways and (reach is None or reach.repeating_calls):
        way = min(ways, key=cycle.nearness)
        limit = next(filter(is_approached, cycle.limits), None)
        yield Defect(
            way.span,
            f"the limit on {limit.variable} does not bound the depth of {name_of(way.caller)} through"
            " this call"
            if limit
            else f"no counter bounds the depth of {name_of(way.caller)}",
            way.caller,
            Evidence(
                "witness",
                "these calls can repeat without bringing a counter nearer to a limit",
                calls_along(ways),
            ),
        )
