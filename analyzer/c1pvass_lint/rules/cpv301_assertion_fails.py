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
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Fault, Variable, operands
from c1pvass_frontend.program.instructions import Branch, Decision, Mark
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Context, Reach
from c1pvass_lint.study.defect import Defect, show_call, show_value, witness
from c1pvass_lint.study.divergence import faulty_starts
from c1pvass_lint.study.proofs import counted, dead_arms
from c1pvass_lint.study.starts import Start, caller_roots
from c1pvass_lint.study.study import FORCED, Study

_PATIENT = FORCED._replace(patience=1000)


class _Failure(NamedTuple):
    decision: Decision
    chain: list[Context]


def check(study: Study) -> Iterator[Defect]:
    tested = _assertions(study)
    if not tested:
        return
    found: dict[Decision, Defect] = {}
    for arm in study.once(dead_arms):
        if arm.decision.kind == "assert" and arm.side:
            message = f"the assertion {arm.decision.text} in {arm.procedure.name}() can never hold"
            found[arm.decision] = Defect(
                arm.decision.span, message, arm.procedure, arm.evidence, arm.variables
            )
    yield from found.values()

    def test(start: Start) -> _Failure | None:
        return _forced_failure(study, start, tested)

    in_callers = study.once(caller_roots)
    failures = [
        *faulty_starts(study, test),
        *(
            (root, failure)
            for root in in_callers
            if (failure := test(root)) and not failure.chain[-1].procedure.in_cycle
        ),
    ]
    for start, (decision, chain) in failures:
        if decision not in found:
            found[decision] = _defect(study, start, decision, chain, tested[decision])
            yield found[decision]


def _assertions(study: Study) -> dict[Decision, frozenset[Variable]]:
    found: dict[Decision, frozenset[Variable]] = {}
    for _, branch in study.program.find(Branch):
        if (
            branch.decision
            and branch.decision.kind == "assert"
            and (read := operands(branch.condition) & study.once(counted))
        ):
            found[branch.decision] = found.get(branch.decision, frozenset()) | read
    return found


def _forced_failure(
    study: Study, start: Start, tested: dict[Decision, frozenset[Variable]]
) -> _Failure | None:
    search = study.search(FORCED if start.inputs else _PATIENT)
    first = search.start(*start.call)

    def faults(context: Context) -> set[object]:
        return {None if each.is_normal else each.value for each in context.endings(study.program.is_caught)}

    search.run_until(lambda: None in faults(first) or len(faults(first)) > 1)
    fault = next(iter(faults(first)), None)
    decision = next((each for each in tested if isinstance(fault, Fault) and each.span == fault.span), None)
    if decision is None or len(faults(first)) > 1:
        return None
    arms = {
        node
        for node, mark in study.program.find(Mark)
        if mark.role == "no" and getattr(mark.subject, "span", None) == decision.span
    }
    parents = graphs.reachable(
        [first], lambda context: [each for each in context.callees if fault in faults(each)]
    )
    last = next(context for context in parents if any((node, None) in context.passed for node in arms))
    chain = graphs.path_to(last, parents)
    if Reach(last.callees).repeating_calls():
        return None  # The call that comes before the assertion may never return.
    return (
        None
        if _is_precondition(chain) or _is_depth_limit(study, start, tested[decision])
        else _Failure(decision, chain)
    )


def _is_precondition(chain: list[Context]) -> bool:
    """Whether the assertion met the values from outside as they came."""
    first, last = chain[0], chain[-1]
    has_recursed = any(callee.outcomes and callee.procedure.in_cycle for callee in last.callees)
    is_as_given = last.is_exact and set(last.integers().values()) <= set(first.integers().values())
    return is_as_given and not has_recursed and (last.procedure is not first.procedure or last is first)


def _is_depth_limit(study: Study, start: Start, read: frozenset[Variable]) -> bool:
    """`assert depth < 100` fails for a large enough problem, as it is meant to."""
    own = [counter for counter in study.counters if counter.copies & read]
    counts_up = any(
        limit.direction > 0 and limit.fault and step.change > 0
        for counter in own
        for limit in counter.limits
        for step in counter.steps
    )
    sized = any(
        not limit.fault
        for counter in study.counters
        if counter not in own and counter.is_stepped
        for limit in counter.limits
    )
    return bool(start.inputs) and counts_up and sized


def _defect(
    study: Study, start: Start, decision: Decision, chain: list[Context], read: frozenset[Variable]
) -> Defect:
    last = chain[-1]
    call = (
        show_call(start.root, start.inputs) if start.inputs else show_call(start.procedure, chain[0].values)
    )
    values = [
        f"{each} = {show_value(value)}"
        for each, value in last.values.items()
        if each in study.flow.needed_for(read) and each in last.integers()
    ]
    when = f", in the call with {' and '.join(values)}" if values and len(chain) > 1 else ""
    evidence = witness(
        study,
        start,
        chain,
        "every run from this start fails here",
        Note(decision.span, "the assertion fails"),
    )
    return Defect(
        decision.span, f"{call} breaks the assertion {decision.text}{when}", last.procedure, evidence, read
    )
