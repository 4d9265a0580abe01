"""True division feeds a counter whose base case tests for equality.

`/` gives a float, so the counter steps over the value that the base case waits for, or gets there only
by running out of precision, hundreds of calls later and with a wrong result.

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
from itertools import islice

from c1pvass_frontend.program.expressions import Binary
from c1pvass_frontend.program.linear import Linear
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import Counter, Step
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.paths import Term
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        bases = [limit for limit in counter.limits if not limit.validates]
        if not bases or any(limit.direction or limit.others for limit in bases):
            continue  # An inequality stops a float as well as it does an integer.
        divisions = ((step, each) for step in counter.steps for each in _divisions(counter, step))
        for step, division in islice(divisions, 1):
            name = counter.holders[step.caller].name
            yield Defect(
                division.span,
                f"/ turns {name} into a float in {step.caller.name}(), but the base case on"
                f" {line_of(bases[0].span, division.span)} tests for exactly {bases[0].bound}; use //",
                step.caller,
                Evidence(
                    "witness",
                    f"the quotient goes on as {counter.holders[step.callee]}",
                    (
                        Note(division.span, "gives a float"),
                        Note(step.call.span, f"passes it to {step.callee.name}()"),
                    ),
                ),
                counter.copies,
                (Note(bases[0].span, "the base case"),),
            )


def _divisions(counter: Counter, step: Step) -> Iterator[Binary]:
    if step.kind != "moved" or not isinstance(step.value, Linear) or step.caller not in counter.holders:
        return
    found = [
        each.arithmetic
        for each in step.value.symbols
        if isinstance(each, Term) and each.reads & counter.copies
    ]
    yield from sorted((each for each in found if each and each.symbol == "/"), key=lambda each: each.span)
