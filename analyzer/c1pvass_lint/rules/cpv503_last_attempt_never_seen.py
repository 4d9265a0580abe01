"""In `for i in range(n)`, the branch for the last attempt waits for `i` to be `n`, which it never is.

The last attempt has `i == n - 1`. So the error that should be raised then is swallowed, and the code after
the loop goes on as if the work had been done.

## Example

```python
def upload(store, blob, tries):
    for attempt in range(tries):
        try:
            return store.put(blob)
        except OSError:
            if attempt == tries:
                raise
```

## Fix

Test for the last value of the range.

```python
def upload(store, blob, tries):
    for attempt in range(tries):
        try:
            return store.put(blob)
        except OSError:
            if attempt == tries - 1:
                raise
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.last_round import missed_ends


def check_loop(loop: Cycle) -> Iterator[Defect]:
    (procedure,) = loop.program.cycle
    for missed in missed_ends(loop):
        yield Defect(
            missed.branch.span,
            f"{missed.text} is {'never' if missed.is_never_true else 'always'} true in"
            f" {name_of(procedure)}:"
            " the range stops one short of its end, so the code for the last attempt never runs",
            procedure,
            Evidence("exhausted", "in every round the loop's variable is short of the range's end"),
            related=tuple(Note(loop.program.code[node].span, "the loop") for node in (loop.loop or ())[:1]),
            cause=missed,
        )
