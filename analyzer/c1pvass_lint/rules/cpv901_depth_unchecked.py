"""No counter bounds the depth of a recursion.

Off by default, since most walks of a tree are like this. Turn it on to audit code that reads untrusted
input, where deep nesting is a way to raise RecursionError. It includes a cycle that passes its counter
on unchanged, or that goes round the test.

## Example

```python
def flatten(value):
    if not isinstance(value, list):
        return [value]
    return [leaf for item in value for leaf in flatten(item)]
```

## Fix

Count the depth, and stop at a limit.

```python
def flatten(value, depth=0):
    if depth > 100:
        raise ValueError("nested too deeply")
    if not isinstance(value, list):
        return [value]
    return [leaf for item in value for leaf in flatten(item, depth + 1)]
```
"""

from collections.abc import Iterator

from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.depth import unchecked_steps
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    steps = sorted(
        study.once(unchecked_steps), key=lambda step: (step.call.span.path != study.path, step.call.span)
    )
    if not steps:
        return
    first = steps[0]
    limited = [counter for counter in study.counters if counter.limits and counter.is_stepped]
    if limited:
        message = (
            f"the limit on {limited[0].name} does not bound the depth of {first.caller.name}()"
            " through this call"
        )
    else:
        message = f"no counter bounds the depth of {first.caller.name}()"
    notes = tuple(
        Note(step.call.span, f"{step.caller.name}() calls {step.callee.name}()") for step in steps[:8]
    )
    evidence = Evidence(
        "witness", "these calls can repeat without bringing a counter nearer to a limit", notes
    )
    yield Defect(first.call.span, message, first.caller, evidence)
