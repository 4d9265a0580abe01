"""An assertion on a counter or on a recursive result can never hold, or must fail for some start value.

An assertion that the caller's value meets first is a precondition, and is not reported. One that the
recursion itself breaks is. An assertion that only limits the depth of some data is not forced to fail.

## Example

```python
def triples(n):
    assert n >= 0
    if n == 0:
        return 0
    return 1 + triples(n - 3)
```

## Fix

Stop before the counter leaves the range, or correct the assertion.

```python
def triples(n):
    assert n >= 0
    if n < 3:
        return 0
    return 1 + triples(n - 3)
```
"""

from collections.abc import Iterator

from c1pvass_lint.defect import Defect, name_of, show_start, witness
from c1pvass_lint.findings import Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.assertions import counter_assertions, failures
from c1pvass_lint.witnesses.dead_arms import dead_arms


def check(cycle: Cycle) -> Iterator[Defect]:
    if not cycle.once(counter_assertions):
        return
    for arm in cycle.once(dead_arms):
        if arm.decision.kind == "assert" and arm.side:
            message = f"the assertion {arm.decision.text} in {name_of(arm.procedure)} can never hold"
            yield Defect(
                arm.decision.span, message, arm.procedure, arm.evidence, arm.variables, is_one_of_many=True
            )
    for failure in failures(cycle):
        start, decision, read, chain = failure
        last, wanted = chain[-1], cycle.flow.needed_for(read)
        values = " and ".join(
            f"{each} = {value}" for each, value in last.integers().items() if each in wanted
        )
        end = Note(decision.span, "the assertion fails")
        yield Defect(
            decision.span,
            f"{show_start(start, chain[0])} breaks the assertion {decision.text}"
            + (f", in the call with {values}" if values and chain[1:] else ""),
            last.procedure,
            witness(cycle, start, chain, "every run from this start fails here", end),
            read,
            cause=failure,
            is_one_of_many=True,
        )
