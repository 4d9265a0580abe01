"""A branch on a counter can never be taken.

An earlier test has already dealt with every such value, or no caller starts the counter where it could
get there. Often the tests are in the wrong order. A branch that only raises is a safeguard, and is left
alone.

## Example

```python
def parts(n: int) -> int:
    if n <= 0:
        return 0
    if n == 0:
        return 1
    return parts(n - 1) + 1
```

## Fix

Put the narrower test first, or delete the branch.

```python
def parts(n: int) -> int:
    if n == 0:
        return 1
    if n < 0:
        return 0
    return parts(n - 1) + 1
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.dead_arms import dead_arms


def check(cycle: Cycle) -> Iterator[Defect]:
    for arm in cycle.once(dead_arms) if cycle.stepped else ():
        if arm.decision.has_code[arm.side]:
            verdict, dead = (
                ("is never true", "its branch") if arm.side else ("is always true", "the other branch")
            )
            message = f"{arm.decision.text} {verdict} in {name_of(arm.procedure)}, so {dead} never runs"
            span, about = arm.decision.span, arm.variables
            yield Defect(span, message, arm.procedure, arm.evidence, about, cause=arm, is_one_of_many=True)
