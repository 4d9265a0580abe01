"""A counter leaves its declared range.

Ranges are read from `Annotated[int, Ge/Gt/Le/Lt/Interval]`, and from pydantic's `NonNegativeInt`,
`PositiveInt`, `conint` and `Field(ge=...)`. Nothing checks an annotation as the code runs, so the value
goes on unnoticed.

## Example

```python
from typing import Annotated

from annotated_types import Ge, Le


def climb(level: Annotated[int, Ge(0), Le(10)]) -> int:
    if level >= 10:
        return level
    return climb(level + 4)
```

## Fix

Clamp the step, or widen the range.

```python
from typing import Annotated

from annotated_types import Ge, Le


def climb(level: Annotated[int, Ge(0), Le(10)]) -> int:
    if level >= 10:
        return level
    return climb(min(level + 4, 10))
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.expressions import Const
from c1pvass_frontend.program.instructions import Branch
from c1pvass_lint.defect import Defect, show_start, witness
from c1pvass_lint.findings import Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.breaches import breaches


def check(cycle: Cycle) -> Iterator[Defect]:
    for start, chain, node, variable in breaches(cycle):
        span, bounds = cycle.program.code[node].span, cycle.facts[variable].declared
        test = next(each.condition for _, each in cycle.program.find(Branch) if each.yes == node)
        is_below = getattr(test, "right", None) == Const(bounds.lowest)
        way = (
            f"below its declared minimum of {bounds.lowest}"
            if is_below
            else f"above its declared maximum of {bounds.highest}"
        )
        last = Note(span, f"takes {variable} {way}")
        yield Defect(
            span,
            f"{show_start(start, chain[0])} {last.message}",
            chain[-1].procedure,
            witness(cycle, start, chain, "no condition on the counter stands in the way", last),
            frozenset(cycle.flow.relatives(variable)),
        )
