"""True division feeds a counter whose base case tests for equality.

`/` gives a float, so the counter steps over the value that the base case waits for, or gets there only
by running out of precision, hundreds of calls later and with a wrong result. A division that a test of
the remainder shows to be exact still loses digits from 2**53 up, so it is reported if the float goes into the
result. One that `int()` rounds is left alone.

## Example

```python
def digit_total(number):
    if number == 0:
        return 0
    return number % 10 + digit_total(number / 10)
```

## Fix

Divide with `//`.

```python
def digit_total(number):
    if number == 0:
        return 0
    return number % 10 + digit_total(number // 10)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, line_of, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.fractions import divisions


def check(cycle: Cycle) -> Iterator[Defect]:
    for division in sorted(divisions(cycle), key=lambda each: each.is_exact):
        base_case, (way, *_), quotient, is_exact = division
        reason = (
            "which loses digits from 2**53 up, though the division is exact"
            if is_exact
            else f"but the base case on {line_of(base_case.span, quotient.span)} tests for exactly"
            f" {base_case.bound}"
        )
        steps = Note(quotient.span, "gives a float"), Note(way.span, f"passes it to {name_of(way.callee)}")
        yield Defect(
            quotient.span,
            f"/ turns {base_case.variable} into a float in {name_of(way.caller)}, {reason}; use //",
            way.caller,
            Evidence("witness", f"the quotient goes on as {base_case.variable}", steps),
            base_case.variables,
            (Note(base_case.span, "the base case"),),
            division,
        )
