"""A limit would stop the recursion, but from its start the counter cannot get there.

The retry count is passed on unchanged, refilled by its default, set afresh in each call, put in the wrong
slot, or stepped the wrong way. The code looks guarded and is not: a failure that lasts ends in a
RecursionError.

A counter starts at its default or initial value, or at what its callers pass. A default of `None`, -1,
0 or `sys.maxsize` is taken to mean "no limit", and the check is made with the limit switched on.

## Example

```python
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, attempt)
```

## Fix

Advance the counter on every way round the cycle.

```python
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, attempt + 1)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, line_of, name_of
from c1pvass_lint.findings import Note
from c1pvass_lint.verdict.coverage import unreached_limits
from c1pvass_lint.verdict.cycle import Cycle


def check(cycle: Cycle) -> Iterator[Defect]:
    for unreached in cycle.once(unreached_limits):
        limit, (way, *others), behaviour, evidence, unless = unreached
        is_left_out = limit.counter and limit.counter.steps[way].is_omitted
        yield Defect(
            way.span,
            f"the limit on {line_of(limit.span, way.span)} is never reached"
            f"{f' unless {unless}' if unless else ''}: {limit.variable} {behaviour}"
            f" in {name_of(limit.procedure)}{', since this call leaves it out' if is_left_out else ''}",
            way.caller,
            evidence,
            limit.variables,
            (
                Note(limit.span, "the limit"),
                *([Note(limit.restart.span, "the count starts afresh")] if limit.restart else []),
                *(Note(each.span, "this call does not advance it either") for each in others),
            ),
            unreached,
        )
