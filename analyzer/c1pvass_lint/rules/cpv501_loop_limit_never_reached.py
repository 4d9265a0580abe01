"""A `while` loop tests a counter to stop, but the counter cannot get there.

It is never stepped, `= +1` stands for `+= 1`, a sum is thrown away, another name is stepped, or the steps
go the wrong way or over the value that `==` waits for. A failure that lasts keeps the loop going for ever.

## Example

```python
def fetch(get):
    attempts = 0
    while attempts < 3:
        if reply := get():
            return reply
    raise TimeoutError("gave up")
```

## Fix

Step the counter on each round, or let `for` do the counting.

```python
def fetch(get):
    for _ in range(3):
        if reply := get():
            return reply
    raise TimeoutError("gave up")
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, line_of, name_of
from c1pvass_lint.findings import Note
from c1pvass_lint.verdict.coverage import unreached_limits
from c1pvass_lint.verdict.cycle import Cycle


def check_loop(loop: Cycle) -> Iterator[Defect]:
    for unreached in loop.once(unreached_limits) if not loop.is_for_loop else ():
        limit, _, behaviour, evidence, unless = unreached
        span = unreached.reset or limit.span
        yield Defect(
            span,
            f"the loop's limit{f' on {line_of(limit.span, span)}' if unreached.reset else ''} is never"
            f" reached{f' unless {unless}' if unless else ''}:"
            f" {limit.variable} {behaviour} in {name_of(limit.procedure)}",
            limit.procedure,
            evidence,
            limit.variables,
            (Note(limit.span, "the limit"),) if unreached.reset else (),
            unreached,
        )
