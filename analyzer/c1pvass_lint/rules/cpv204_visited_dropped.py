"""A visited set guards the recursion, but a call that can repeat leaves it out or starts it afresh.

The set is there because the data may have cycles. Data whose cycle goes through this call is visited
again and again, up to a RecursionError. A call that a counter bounds is left alone.

## Example

```python
def reach(graph, node, seen=None):
    seen = set() if seen is None else seen
    if node in seen:
        return
    seen.add(node)
    for other in graph[node]:
        reach(graph, other)
```

## Fix

Hand the set on in every recursive call.

```python
def reach(graph, node, seen=None):
    seen = set() if seen is None else seen
    if node in seen:
        return
    seen.add(node)
    for other in graph[node]:
        reach(graph, other, seen)
```
"""

from collections.abc import Iterator

from c1pvass_frontend.measures.terms import inputs_of
from c1pvass_lint.defect import Defect, calls_along, name_of
from c1pvass_lint.findings import Evidence
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import forgetful_ways


def check(cycle: Cycle) -> Iterator[Defect]:
    for forgetful in forgetful_ways(cycle):
        measure, way = forgetful
        holders = inputs_of(measure.forms[way.callee])
        name = min(map(str, holders))
        deed = f"leaves out {name}" if holders & way.omitted else f"starts {name} afresh"
        yield Defect(
            way.span,
            f"this call of {name_of(way.callee)} {deed}, so what was visited is forgotten"
            " and a cycle in the data recurses for ever",
            way.caller,
            Evidence("witness", f"whatever {name} held, it is gone after this call", calls_along([way])),
            holders,
            cause=forgetful,
            is_one_of_many=True,
        )
