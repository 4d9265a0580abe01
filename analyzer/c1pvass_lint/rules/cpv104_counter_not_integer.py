"""True division feeds a counter whose base case tests for equality.

`/` gives a float, so the counter steps over the value that the base case waits for, or gets there only
by running out of precision, hundreds of calls later and with a wrong result. A division that a test of
the remainder shows to be exact is left alone, and so is one that `int()` rounds.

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
from dataclasses import replace
from itertools import islice

from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, operands
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.program.linear import Linear
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.values import evaluate, outcomes
from c1pvass_lint.study.counters import Counter, Step
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.paths import Term
from c1pvass_lint.study.study import Study

_LARGEST_DIVISOR = 100


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        bases = [limit for limit in counter.limits if not limit.validates]
        if not bases or any(limit.direction or limit.others for limit in bases):
            continue  # An inequality stops a float as well as it does an integer.
        if _is_rounded(study, counter):
            continue
        divisions = (
            (step, each)
            for step in counter.steps
            for each in _divisions(counter, step)
            if not _is_exact(study, step, each)
        )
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


def _is_rounded(study: Study, counter: Counter) -> bool:
    """Whether `int(n)` or `n // 1` makes it whole again."""
    values = (each.value for each in study.flow.flows if each.target in counter.copies)
    return any(isinstance(each, Binary) and (each.symbol, each.right) == ("//", Const(1)) for each in values)


def _is_exact(study: Study, step: Step, division: Binary) -> bool:
    """Whether a test of the remainder lets only multiples of the divisor through."""
    paths, divisor = study.paths[step.caller], evaluate(division.right, {})
    if type(divisor) is not int or not 0 < divisor <= _LARGEST_DIVISOR:
        return False
    samples = [dict.fromkeys(operands(division.left), each) for each in range(2**20, 2**20 + divisor)]
    inexact = [each for each in samples if evaluate(replace(division, symbol="%"), dict(each)) != 0]
    tests = (each for each in study.program.find(Branch, step.caller) if _takes_remainder(each[1].condition))
    return any(
        all(
            step.node not in paths.recursive_calls(paths.after([paths.start], (node, side)))
            for values in inexact
            for side, _ in outcomes(branch.condition, dict(values))
        )
        for node, branch in tests
    )


def _takes_remainder(condition: Expr) -> bool:
    sides = (condition.left, condition.right) if isinstance(condition, Compare) else (condition,)
    return any(isinstance(each, Binary) and each.symbol in ("%", "&") for each in sides)
