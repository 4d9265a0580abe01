"""A function does the same work again by calling itself, after a failure or a wait, and nothing counts.

While the failure lasts, each attempt takes one more frame, until a RecursionError hides the real error.
A failure is an exception, or an HTTP status such as 401, 429 or 503. A retry that removes its cause or sets
what it tests is left alone, as is one that a person or chance ends.

## Example

```python
import time


def wait(job):
    if job.done():
        return job.result
    time.sleep(1)
    return wait(job)
```

## Fix

Count the attempts and give up at a limit. To wait for ever, use a loop.

```python
import time


def wait(job):
    while not job.done():
        time.sleep(1)
    return job.result
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, calls_along, name_of
from c1pvass_lint.findings import Evidence
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.repeats import retries, waits


def check(cycle: Cycle) -> Iterator[Defect]:
    for retry in retries(cycle):
        way, *others = retry.ways
        deed = "waits and tries" if waits(cycle, retry.ways) else "tries"
        summary = "these calls can repeat, and no argument or counter changes"
        yield Defect(
            way.span,
            f"{name_of(way.caller)} {deed} again by calling {name_of(way.callee) if others else 'itself'},"
            " and nothing counts the attempts: a failure that lasts ends in a RecursionError",
            way.caller,
            Evidence("witness", summary, calls_along(retry.ways)),
            related=calls_along(others),
            cause=retry,
        )
