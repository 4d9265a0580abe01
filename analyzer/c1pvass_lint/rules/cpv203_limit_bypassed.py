"""Under a depth limit that raises, a cycle of calls neither passes the test nor carries the counter.

The limit is there to keep nested input from overflowing the stack. Input that nests along this other
cycle does so anyway. The cycle may be part of the guarded one, or a helper that is given the same data.

## Example

```python
def load(value, depth=0):
    if depth > 50:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: load(item, depth + 1) for key, item in value.items()}
    return load_list(value)


def load_list(value):
    return [load_list(item) for item in value] if isinstance(value, list) else value
```

## Fix

Send every way down through the function that checks.

```python
def load(value, depth=0):
    if depth > 50:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: load(item, depth + 1) for key, item in value.items()}
    return [load(item, depth + 1) for item in value] if isinstance(value, list) else value
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, calls_along, line_of, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import bypasses


def check(cycle: Cycle) -> Iterator[Defect]:
    for bypass in bypasses(cycle):
        limit, ways = bypass.limit, bypass.ways
        way = min(ways, key=cycle.nearness)
        through = "" if way.caller is way.callee else f" through {name_of(way.callee)}"
        yield Defect(
            way.span,
            f"{name_of(way.caller)} can call itself{through} without passing the limit on {limit.variable}"
            f" on {line_of(limit.span, way.span)}, in {name_of(limit.procedure)}",
            way.caller,
            Evidence(
                "witness",
                f"these calls can repeat, and none counts or tests {limit.variable}",
                calls_along(ways),
            ),
            limit.variables,
            (Note(limit.span, "the limit"), *calls_along(each for each in ways if each is not way)),
            bypass,
            is_one_of_many=True,
        )
