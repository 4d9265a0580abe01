"""A recursive call leaves out a limited counter, or its limit, so the default comes back.

Other calls count properly, so the limit works on most input. Input that goes through this call starts
the count again, or loses the limit that the caller asked for. A retry count that starts afresh for new
work, such as the next page, is left alone.

## Example

```python
def walk(value, depth=0):
    if depth > 20:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: walk(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [walk(item) for item in value]
    return value
```

## Fix

Pass the counter and its limit in every recursive call.

```python
def walk(value, depth=0):
    if depth > 20:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: walk(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [walk(item, depth + 1) for item in value]
    return value
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, line_of, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import drops


def check(cycle: Cycle) -> Iterator[Defect]:
    for drop in drops(cycle):
        limit, dropped, (way, _, value, *_), is_count = drop
        name = dropped.holders[way.callee]
        default = repr(value) if isinstance(value, int | None) else "its default"
        effect = "can be outrun" if is_count else "is not the one that the caller asked for"
        steps = (
            Note(limit.span, f"{name_of(limit.procedure)} checks {limit.variable}"),
            Note(way.span, f"calls {name_of(way.callee)} with {name} back at {default}"),
        )
        yield Defect(
            way.span,
            f"this call of {name_of(way.callee)} leaves out {name}, so it goes back to {default}"
            f" and the limit on {line_of(limit.span, way.span)} {effect}",
            way.caller,
            Evidence("witness", f"whatever {name} was, it is {default} after this call", steps),
            limit.variables | dropped.copies,
            (Note(limit.span, "the limit"),),
            drop,
            is_one_of_many=True,
        )
