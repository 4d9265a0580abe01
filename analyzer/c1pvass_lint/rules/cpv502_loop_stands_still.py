"""A way round a loop changes nothing that is tested on it, so it is forced to repeat.

Usually a `continue` skips the step. A round that skips it under a condition that may change, such as a
failed request, is left alone.

## Example

```python
def call_lift(stop_at):
    floor = 10
    while floor < 16:
        if floor == 13:
            continue
        stop_at(floor)
        floor += 1
```

## Fix

Step the counter before the `continue`, or let `for` do the counting.

```python
def call_lift(stop_at):
    for floor in range(10, 16):
        if floor != 13:
            stop_at(floor)
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.instructions import Mark
from c1pvass_lint.defect import Defect, name_of
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.forced import forced_repeats
from c1pvass_lint.verdict.repeats import preparations


def check_loop(loop: Cycle) -> Iterator[Defect]:
    for way in forced_repeats(loop) if not loop.is_for_loop else ():
        marks = (each for each in preparations(loop, way) if isinstance(each, Mark))
        skips = [each.span for each in marks if each.role == "continue"]
        for limit in loop.limits[:1]:
            yield Defect(
                skips[0] if skips else way.span,
                f"{'this continue' if skips else 'a way round this loop'} in {name_of(way.caller)}"
                " changes neither"
                f" {limit.variable} nor anything else that is tested on the way, so the same round"
                " repeats for ever",
                way.caller,
                Evidence("exhausted", "the round that follows takes the same path"),
                limit.variables,
                (Note(limit.span, "the loop's limit"),),
                way,
            )
