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

from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.proofs import DeadArm, dead_arms, exhaustive, open_starts
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    seeds = [each for counter in study.counters if counter.is_stepped for each in counter.copies]
    results = study.flow.computed_from(procedure.result for procedure in study.program.procedures)
    counters = study.flow.computed_from(seeds) - (results - set(seeds))
    for arm in study.once(dead_arms) if seeds else ():
        decision = arm.decision
        if decision.has_code[arm.side] and arm.variables & counters and not _is_stop_signal(study, arm):
            verdict = "is never true" if arm.side else "is always true"
            dead = "its branch" if arm.side else "the other branch"
            message = f"{decision.text} {verdict} in {arm.procedure.name}(), so {dead} never runs"
            yield Defect(decision.span, message, arm.procedure, arm.evidence, arm.variables)


def _is_stop_signal(study: Study, arm: DeadArm) -> bool:
    """`if n < 0: return` is sound practice, even if today's callers never take the counter below 0."""
    stops = [
        limit
        for counter in study.counters
        for limit in counter.limits
        if limit.node in arm.branches and limit.direction < 0 and limit.bound == -1
    ]
    reach = study.explore(study.once(exhaustive), open_starts(study, [arm.procedure])) if stops else None
    return bool(stops) and (reach is None or any(reach.reaches(limit.node, limit.side) for limit in stops))
