"""Every path through a function recurses.

Any call of it ends in a RecursionError. No counter is needed for this: a property that reads itself
is the commonest case. An assertion is no base case, and neither is a handler for RecursionError. A
generator that yields before it recurses is left alone, since its consumer can stop.

## Example

```python
def pairs(month):
    return pairs(month - 1) + pairs(month - 2)
```

## Fix

Add a path that returns without the call.

```python
def pairs(month):
    if month <= 1:
        return month
    return pairs(month - 1) + pairs(month - 2)
```
"""

from collections.abc import Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.program.instructions import (
    Call,
    Mark,
    Repeat,
)
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_lint.findings import Note
from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.escape import can_end
from c1pvass_lint.study.proofs import engine_evidence
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    program = study.program
    if program.is_caught or can_end(study):
        return
    model = study.relaxation(View({}, forced=True), [Root(procedure) for procedure in program.cycle])
    if model is None:
        return
    stuck = [
        each
        for each in program.cycle
        if not model.can_end(each) and not _goes_on_by_design(study, model, each)
    ]

    def calls(procedure: Procedure) -> list[Call]:
        made = (call for node, call in program.find(Call, procedure) if model.reaches(node))
        return [call for call in made if program.procedures[call.callee] in stuck]

    for cycle in graphs.cycles(stuck, lambda each: [program.procedures[call.callee] for call in calls(each)]):
        cycle.sort(key=lambda each: (each.span.path != study.path, each.span))
        if len(cycle) > 1 and all(each.is_overridable for each in cycle):
            continue  # Each is defined by the other, for a subclass to override one.
        first, *others = (
            call for each in cycle for call in calls(each) if program.procedures[call.callee] in cycle
        )
        through = " and ".join(f"{each.name}()" for each in cycle[1:3]) + (
            " and others" if len(cycle) > 3 else ""
        )
        yield Defect(
            first.span,
            f"{cycle[0].name}() has no base case: every path calls it again"
            + (f", through {through}" if through else ""),
            cycle[0],
            engine_evidence("no run returns"),
            related=tuple(Note(call.span, "this call recurses too") for call in others),
        )


def _goes_on_by_design(study: Study, model: Relaxation, procedure: Procedure) -> bool:
    yields = (node for node, mark in study.program.find(Mark, procedure) if mark.role == "yield")
    spins = (node for node, repeat in study.program.find(Repeat, procedure) if repeat.is_endless)
    return any(map(model.reaches, (*yields, *spins)))
