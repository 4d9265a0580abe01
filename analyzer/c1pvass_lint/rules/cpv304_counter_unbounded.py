"""A counter grows without bound, nothing else changes, and nothing that depends on it can stop it.

The function counts its attempts but never gives up, or tests the count and then carries on. A failure
that lasts ends in a RecursionError.

## Example

```python
def connect(dial, attempt=0):
    try:
        return dial()
    except ConnectionError:
        print("attempt", attempt)
        return connect(dial, attempt + 1)
```

## Fix

Give up at a limit. To retry for ever, use a loop.

```python
def connect(dial, attempt=0):
    try:
        return dial()
    except ConnectionError:
        if attempt >= 5:
            raise
        return connect(dial, attempt + 1)
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.expressions import Const, Opaque, reads
from c1pvass_frontend.program.instructions import Assign, Branch, Effect, Mark
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.search import Mode
from c1pvass_lint.study.counters import Counter, Step, changed_inputs, on_cycles
from c1pvass_lint.study.defect import Defect, show_sequence
from c1pvass_lint.study.intent import is_used
from c1pvass_lint.study.limits import stopping_side
from c1pvass_lint.study.paths import Paths
from c1pvass_lint.study.progress import has_siblings
from c1pvass_lint.study.starts import at_rest, start_values
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        steps = _repeats_same_work(study, counter) if not counter.limits else []
        if not steps or _can_stop(study, counter) or not _counts_attempts(study, counter, steps):
            continue
        step = next(step for step in steps if step.change)
        first = next((value for value in start_values(study, counter) if isinstance(value, int)), 0)
        variable = counter.holders[step.caller]
        mode = Mode(forced=True, watched=frozenset(counter.holders.values()))
        reach = study.explore(mode, [(step.caller, at_rest(study, step.caller) | {variable: first})])
        if reach is None or step.node not in reach.repeating_calls():
            continue
        values = [first + step.change * level for level in range(3)]
        notes = tuple(
            Note(step.call.span, f"calls {step.callee.name}() again with {variable} = {each}")
            for each in values[1:]
        )
        way = "grows" if step.change > 0 else "falls"
        yield Defect(
            step.call.span,
            f"{variable} {way} without bound in {step.caller.name}() ({show_sequence(values)})"
            " and nothing that depends on it stops the recursion",
            step.caller,
            Evidence(
                "witness",
                "the same path can be taken at every level",
                notes,
                ((variable.name, first),),
                step.caller.qualified_name,
            ),
            counter.copies,
            tuple(
                Note(study.program.code[node].span, "this test does not stop it")
                for node in _tests(study, counter)
            ),
        )
        return


def _repeats_same_work(study: Study, counter: Counter) -> list[Step]:
    """The cycle on which the counter moves one way, if no call that moves it changes anything else."""
    busy = {
        step.node
        for other in study.counters
        if other is not counter and other.limits
        for step in other.steps
        if step.advances
    }

    def is_idle(step: Step) -> bool:
        return (
            step.kind == "shifted" and step.node not in busy and not changed_inputs(study.flow, step, counter)
        )

    steps = on_cycles(counter.steps, lambda step: is_idle(step) and step.call.manner == "direct")
    signs = {step.change > 0 for step in steps if step.change}
    return steps if len(signs) == 1 and all(step in steps for step in counter.steps if step.advances) else []


def _can_stop(study: Study, counter: Counter) -> bool:
    program, influenced = study.program, study.flow.influenced_by(counter.copies)
    if program.facts[counter.variable].is_index or Opaque() in program.facts[counter.variable].outside_writes:
        return True
    if any(
        effect.decisive & influenced and (effect.is_caught or program.is_caught)
        for _, effect in program.find(Effect, *program.cycle)
    ):
        return True
    for procedure, paths in study.paths.items():
        for node, branch in program.find(Branch, procedure):
            if (
                reads(branch.condition) & influenced
                and node in paths.states
                and _may_stop(study, counter, paths, node)
            ):
                return True
    return False


def _may_stop(study: Study, counter: Counter, paths: Paths, node: int) -> bool:
    branch = study.program.at(Branch, node)
    if branch.role != "test":
        return node in paths.gaps or isinstance(branch.condition, Opaque)  # A loop over something counted.
    if node not in paths.gaps or stopping_side(paths, node) is not None:
        return True
    yes, no = ({state.node for state in paths.beyond(node, side)} for side in (True, False))
    advancing = {step.node for step in counter.steps if step.advances}
    if advancing.isdisjoint(yes) != advancing.isdisjoint(no):
        return True  # One side starts over, as for the next of several hosts.
    # Code that runs only at a high count, such as `reply.raise_for_status()`, is there to give up.
    acts = (study.program.code[each] for each in yes ^ no)
    is_first_attempt = all(
        abs(gap.form.constant) <= 1 and len(gap.form.terms) == 1 for gap in paths.gaps[node]
    )
    return not is_first_attempt and any(isinstance(each, Effect) and each.kind == "call" for each in acts)


def _tests(study: Study, counter: Counter) -> list[int]:
    """The comparisons of the counter by size."""
    return [
        node
        for procedure, paths in study.paths.items()
        for node, gaps in paths.gaps.items()
        if any(gap.symbol != "==" and counter.holders.get(procedure) in gap.form.symbols for gap in gaps)
    ]


def _counts_attempts(study: Study, counter: Counter, steps: list[Step]) -> bool:
    """Not the depth of a parser, the length of a stream, or a tally of calls: there the input runs out."""
    if any(step.call.in_handler for step in steps):
        return True
    program = study.program
    if any(mark.role == "yield" for _, mark in program.find(Mark, *program.cycle)):
        return False
    is_single = not has_siblings(study, steps)
    is_returned = any(each.result in study.flow.made_from(counter.copies) for each in program.cycle)
    if _tests(study, counter):
        return is_single and not study.is_restored(counter)
    if counter.is_shared:  # One that success sets back to a number counts failures in a row.
        updates = (
            each for _, each in program.find(Assign, *program.cycle) if each.target is counter.variable
        )
        return (
            is_single
            and not is_used(study, counter.copies)
            and any(isinstance(each.value, Const) for each in updates)
        )
    return is_single and not is_returned and not program.consumes_input
