"""Starts from which every run fails one assertion on a counter or on a recursive result."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Fault, Variable, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Decision, Mark
from c1pvass_lint.search.contexts import Context, Reach
from c1pvass_lint.search.explorer import FORCED
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.dead_arms import counted
from c1pvass_lint.witnesses.divergence import faulty_starts
from c1pvass_lint.witnesses.starts import Start, caller_roots

_PATIENT = FORCED._replace(patience=1000)


class Failure(NamedTuple):
    start: Start
    decision: Decision
    reads: frozenset[Variable]
    chain: list[Context]


def counter_assertions(cycle: Cycle) -> dict[Decision, frozenset[Variable]]:
    """Each with the counters that it reads. `assert False` stands for the test that it is under."""
    program, found = cycle.program, {}
    for node, mark in program.find(Mark):
        if mark.role == "no" and isinstance(decision := mark.subject, Decision) and decision.kind == "assert":
            conditions = [each.condition for _, each in program.find(Branch) if each.decision is decision]
            read, failing = operands(*conditions), program.code[mark.next]
            if not conditions and isinstance(failing, Assign):
                taken = (each.subject for at, each in program.find(Mark) if at < node and each.role == "yes")
                for test in [each for each in taken if isinstance(each, Decision)][-1:]:
                    read, decision = failing.control, replace(decision, text=f"under {test.text}")
            found[decision] = read & cycle.once(counted)
    return {decision: read for decision, read in found.items() if read}


def failures(cycle: Cycle) -> Iterator[Failure]:
    test = partial(_forced_failure, cycle)
    yield from (failure for _, failure in faulty_starts(cycle, test))
    in_callers = filter(None, map(test, cycle.once(caller_roots)))
    yield from (each for each in in_callers if not each.chain[-1].procedure.in_cycle)


def _forced_failure(cycle: Cycle, start: Start) -> Failure | None:
    is_small = start.inputs and all(
        isinstance(each, int) and each < FORCED.patience for each in start.inputs.values()
    )
    search, tested = cycle.explorer.search(FORCED if is_small else _PATIENT), cycle.once(counter_assertions)
    first = search.start(*start.call)

    def faults(context: Context) -> set[object]:
        return {None if each.is_normal else each.value for each in context.endings(cycle.program.is_caught)}

    search.run_until(lambda: None in faults(first) or len(faults(first)) > 1)
    fault = next(iter(faults(first)), None)
    decision = next((each for each in tested if isinstance(fault, Fault) and each.span == fault.span), None)
    if decision is None or len(faults(first)) > 1:
        return None
    failing = ((node, mark.subject) for node, mark in cycle.program.find(Mark) if mark.role == "no")
    arms = {node for node, subject in failing if getattr(subject, "span", None) == decision.span}
    parents = graphs.reachable(
        [first], lambda context: [each for each in context.callees if fault in faults(each)]
    )
    last = next(context for context in parents if any((node, None) in context.passed for node in arms))
    chain = graphs.path_to(last, parents)
    if Reach(last.callees).repeating_calls:
        return None  # The call that comes before the assertion may never return.
    return None if _is_precondition(chain) else Failure(start, decision, tested[decision], chain)


def _is_precondition(chain: list[Context]) -> bool:
    """Whether the assertion met the values from outside as they came."""
    first, last = chain[0], chain[-1]
    has_recursed = any(callee.outcomes and callee.procedure.in_cycle for callee in last.callees)
    is_as_given = last.is_exact and set(last.integers().values()) <= set(first.integers().values())
    return is_as_given and not has_recursed and (last.procedure is not first.procedure or last is first)
