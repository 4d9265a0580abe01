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

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Compare, Const, Variable, reads
from c1pvass_frontend.program.instructions import Branch, Mark
from c1pvass_frontend.program.program import Bounds
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.search import Mode
from c1pvass_lint.study.defect import Defect, show_call, witness
from c1pvass_lint.study.starts import Start, public_starts, shown_starts
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    program = study.program
    breaches = {node: mark for node, mark in program.find(Mark, *program.cycle) if mark.role == "breach"}
    if not breaches:
        return
    certain = [each for each in study.once(shown_starts) if len(each) == 1]
    starts = [
        start
        for each in (*certain, *study.once(public_starts))
        for start in each
        if _is_in_range(study, start)
    ]
    reach = study.explore(Mode(forced=True, patience=300), (start.call for start in starts))
    reported = set()
    for start, first in zip(starts, reach.roots if reach else (), strict=False):
        parents = graphs.reachable(
            [first], lambda context: context.callees if _is_real(study, context) else ()
        )
        for context in (each for each in parents if _is_real(study, each)):
            for node, mark in breaches.items():
                variable = mark.subject
                if (
                    isinstance(variable, Variable)
                    and variable not in reported
                    and (node, None) in context.passed
                ):
                    reported.add(variable)
                    yield _defect(study, start, graphs.path_to(context, parents), node, variable)


def _is_in_range(study: Study, start: Start) -> bool:
    return all(
        value in study.program.facts[each].declared
        for each, value in start.values.items()
        if isinstance(value, int)
    )


def _is_real(study: Study, context: Context) -> bool:
    """Whether the values are exact, and no unknown condition on a counter may be keeping them in range."""
    return context.is_exact and study.once(_possible_guards).isdisjoint(context.undecided)


def _possible_guards(study: Study) -> set[int]:
    ranged = (each for each in study.counters if study.program.facts[each.variable].declared != Bounds())
    copies = frozenset(each for counter in ranged for each in counter.copies)
    influenced, deciding = study.flow.influenced_by(copies), set(study.flow.deciding(copies))
    checks = {node for node, each in study.program.find(Mark) if each.role == "breach"}
    return {
        node
        for node, each in study.program.find(Branch)
        if each in deciding and each.yes not in checks and reads(each.condition) & influenced
    }


def _defect(study: Study, start: Start, chain: list[Context], node: int, variable: Variable) -> Defect:
    program, last = study.program, chain[-1]
    test = next(each.condition for _, each in program.find(Branch, last.procedure) if each.yes == node)
    assert isinstance(test, Compare)
    bounds = program.facts[variable].declared
    way = (
        f"below its declared minimum of {bounds.lowest}"
        if test.right == Const(bounds.lowest)
        else f"above its declared maximum of {bounds.highest}"
    )
    call = (
        show_call(start.root, start.inputs) if start.inputs else show_call(start.procedure, chain[0].values)
    )
    span = program.code[node].span
    evidence = witness(
        study,
        start,
        chain,
        "no condition on the counter stands in the way",
        Note(span, f"takes {variable} {way}"),
    )
    return Defect(
        span,
        f"{call} takes {variable} {way}",
        last.procedure,
        evidence,
        frozenset(study.flow.relatives(variable)),
    )
