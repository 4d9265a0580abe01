"""A negative argument to a public function recurses for ever.

Off by default, since most callers never pass one. Turn it on where the argument comes from outside.

## Example

```python
def factorial(n):
    if n == 0:
        return 1
    return n * factorial(n - 1)
```

## Fix

Reject negative values, or declare the range.

```python
def factorial(n):
    if n < 0:
        raise ValueError("n must not be negative")
    if n == 0:
        return 1
    return n * factorial(n - 1)
```
"""

from collections.abc import Iterator
from dataclasses import replace

from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.divergence import describe, endless
from c1pvass_lint.study.starts import Start, caller_roots, entries_from, public_starts
from c1pvass_lint.study.study import Study

_NEGATIVES = (-1, -2, -3)


def check(study: Study) -> Iterator[Defect]:
    own = [start for samples in study.once(public_starts) for start in _negated(study, samples[:1])]
    smallest = {root.root: root for root in reversed(study.once(caller_roots)) if root.inputs}
    for starts in (
        *([start] for start in own),
        *entries_from(study, _negated(study, list(smallest.values()))),
    ):
        lassos = [endless(study, start) for start in starts]
        if all(lassos) and lassos[0]:
            yield describe(study, starts[0], lassos[0])
            return


def _negated(study: Study, samples: list[Start]) -> list[Start]:
    return [
        replace(sample, values=sample.values | {variable: value}, inputs=sample.inputs | {variable: value})
        for sample in samples
        for variable in sample.inputs
        if variable in sample.root.parameters and variable.kind == "name"
        for value in _NEGATIVES
        if value in study.program.facts[variable].declared
    ]
