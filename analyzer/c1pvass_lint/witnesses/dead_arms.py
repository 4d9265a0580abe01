"""Proofs that the program never gets somewhere, whoever calls it. The engine is asked first."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.program.expressions import Compare, Const, Expr, TypeTest, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Branch, Call, Decision, Mark
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_lint.findings import Evidence
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.ranges import ANY_INTEGER
from c1pvass_lint.search.search import Mode, OutOfBudget
from c1pvass_lint.search.values import Values
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import with_nones

_MOST_OPTIONAL = 4
_MOST_FRACTIONS = 12


class Oracle(NamedTuple):
    """Says where runs may get. Its "no" is a proof."""

    reaches: Callable[[int, bool | None], bool]
    evidence: Evidence


class DeadArm(NamedTuple):
    decision: Decision
    procedure: Procedure
    side: bool
    variables: frozenset[Variable]
    """What the one-sided comparisons read."""
    branches: list[int]
    evidence: Evidence


def _optional(cycle: Cycle) -> frozenset[Variable]:
    """The variables that the code allows to be `None`."""
    tests = [branch.condition for _, branch in cycle.program.find(Branch) if branch.role == "test"]
    tested = operands(*(each for each in tests if isinstance(each, Compare) and each.right == Const(None)))
    tested |= {each for each in tests if isinstance(each, Variable) and not cycle.facts[each].is_annotated}
    unset = {each for each, facts in cycle.facts.items() if facts.is_optional or facts.initial == Const(None)}
    arguments = (each for _, call in cycle.program.find(Call) for each in call.arguments)
    given_none = {each.parameter for each in arguments if each.value == Const(None)}
    return cycle.flow.needed_for(tested) | unset | given_none


def open_starts(
    cycle: Cycle, procedures: list[Procedure] | None = None
) -> Iterator[tuple[Procedure, Values]]:
    """Every way to call these procedures, or else all that code outside the program may call. Each integer is
    any integer, or `None` if the code allows that.
    """
    integers = in_order(cycle.flow.integers & cycle.explorer.tracked(cycle.once(exhaustive).tested))
    for procedure in procedures or (each for each in cycle.program.procedures if each.is_open):
        seen: Values = {each: ANY_INTEGER for each in integers if cycle.program.sees(procedure, each)}
        optional = [each for each in seen if each in cycle.once(_optional)]
        yield from ((procedure, each) for each in with_nones(seen, optional, _MOST_OPTIONAL))


def everything(cycle: Cycle) -> Reach | None:
    """All runs, from every procedure that code outside the program may call."""
    return cycle.explorer.explore(cycle.once(exhaustive), open_starts(cycle))


def ordinary_runs(cycle: Cycle) -> Reach | None:
    """Those of all runs that take no interrupt or the like."""
    return cycle.explorer.explore(Mode(forced=True, tested=operands(*cycle.tests)), open_starts(cycle))


def exhaustive(cycle: Cycle) -> Mode:
    """The search for proofs, which also follows counters into branches that steer nothing."""
    nodes = (node for each in cycle.once(_decisions_on_counters).values() for node in each)
    conditions = (cycle.program.at(Branch, node).condition for node in nodes)
    holders = {
        holder
        for counter in cycle.counters
        for procedure, holder in counter.holders.items()
        if counter.is_stepped and procedure.in_cycle and holder in procedure.parameters
    }
    return Mode(
        forced=False,
        tested=operands(*conditions) & cycle.once(counted),
        integers=frozenset(holders),
        optional=cycle.once(_optional) & holders,
    )


def relaxations(cycle: Cycle) -> Iterator[tuple[Counter, Relaxation]]:
    """From an unknown start a model's counter is as high as it likes, and it proves nothing."""
    roots = [Root(procedure) for procedure in cycle.program.procedures if procedure.is_open]
    for counter in cycle.counters:
        if counter.is_stepped and not any(
            root.procedure.in_cycle and root.procedure in counter.holders for root in roots
        ):
            models = (cycle.explorer.relaxation(View(counter.holders, sign), roots) for sign in (1, -1))
            yield from ((counter, each) for each in models if each)


def oracles(cycle: Cycle) -> Iterator[Oracle]:
    for counter, relaxation in relaxations(cycle):
        summary = f"{counter.variable} cannot get there, for every input and at any depth"
        yield Oracle(relaxation.reaches, Evidence("proof", summary))
    if reach := cycle.once(everything):
        yield Oracle(reach.reaches, Evidence("exhausted", "a search of every run found none that gets there"))


def dead_arms(cycle: Cycle) -> list[DeadArm]:
    """The decisions that go only one way, because of comparisons of counters or of recursive results."""
    program, found = cycle.program, {}
    suspects = _not_seen_both_ways(cycle)
    for oracle in oracles(cycle) if suspects else ():
        for decision, arms in suspects.items():
            branches = cycle.once(_decisions_on_counters)[decision]
            live = [side for side, node in arms.items() if oracle.reaches(node, None)]
            one_sided = [
                node for node in branches if oracle.reaches(node, True) != oracle.reaches(node, False)
            ]
            conditions = [program.at(Branch, node).condition for node in one_sided]
            is_counted = conditions and all(_is_counted(cycle, each) for each in conditions)
            if decision not in found and len(live) == 1 and is_counted:
                procedure, read = program.procedure_at(branches[0]), operands(*conditions)
                found[decision] = DeadArm(decision, procedure, not live[0], read, one_sided, oracle.evidence)
    return [
        arm for arm in found.values() if not _is_for_fractions(cycle, arm, suspects[arm.decision][arm.side])
    ]


def _not_seen_both_ways(cycle: Cycle) -> dict[Decision, dict[bool, int]]:
    """The arms of the decisions that may be one-sided. Most go both ways in the first few calls."""
    decisions = cycle.once(_decisions_on_counters)
    arms: dict[Decision, dict[bool, int]] = {decision: {} for decision in decisions}
    for node, mark in cycle.program.find(Mark):
        if isinstance(mark.subject, Decision) and mark.subject in arms:
            arms[mark.subject][mark.role == "yes"] = node
    arms = {decision: sides for decision, sides in arms.items() if len(sides) == 2}
    wanted = {arms[each][side] for each in arms for side in (True, False) if _is_reportable(each, side)}
    if not wanted:
        return {}
    search = cycle.explorer.search(cycle.once(exhaustive))
    for start in open_starts(cycle):
        search.start(*start)
    with suppress(OutOfBudget):  # The engine may still settle it.
        search.run_until(lambda: wanted <= search.marks)
    return {
        decision: sides
        for decision, sides in arms.items()
        if (wanted - search.marks).intersection(sides.values())
        and (search.is_exhausted or search.marks.intersection(sides.values()))
    }


def _is_reportable(decision: Decision, side: bool) -> bool:
    return side if decision.kind == "assert" else decision.has_code[side]


def counted(cycle: Cycle) -> frozenset[Variable]:
    """The counters that are stepped, the results of the cycle, and what is worked out from them."""
    return cycle.flow.computed_from([*cycle.stepped, *(each.result for each in cycle.program.cycle)])


def _is_counted(cycle: Cycle, condition: Expr) -> bool:
    """A test of the type is not: that a counter is an integer is only assumed."""
    return not isinstance(condition, TypeTest) and not cycle.once(counted).isdisjoint(operands(condition))


def _decisions_on_counters(cycle: Cycle) -> dict[Decision, list[int]]:
    """Not on those that are lent to other code, which is only assumed to leave them alone."""
    lent = cycle.flow.influenced_by(each for each, facts in cycle.facts.items() if facts.is_lent)
    branches: dict[Decision, list[int]] = {}
    found = set()
    for node, branch in cycle.program.find(Branch):
        if branch.decision and not branch.decision.is_inlined:
            branches.setdefault(branch.decision, []).append(node)
            test = branch.condition
            if _is_counted(cycle, test) and lent.isdisjoint(operands(test)) and cycle.flow.is_knowable(test):
                found.add(branch.decision)
    return {decision: nodes for decision, nodes in branches.items() if decision in found}


def _is_for_fractions(cycle: Cycle, arm: DeadArm, node: int) -> bool:
    """Whether an argument such as 0.5 gets there. `0 < x < 1` is no dead code, but a sign of a float."""
    program = cycle.program
    sources = cycle.flow.needed_for(arm.variables)
    assumed = cycle.explorer.search(cycle.once(exhaustive)).assumed
    unknown = [each for each in program.procedures if each.is_open or each in assumed]
    starts = [
        (procedure, values | {variable: mark + 0.5})
        for procedure, values in open_starts(cycle, unknown)
        for variable in values
        if variable in sources and not program.facts[variable].is_annotated
        for mark in islice((each for each in cycle.explorer.landmarks if abs(each) < 2**40), _MOST_FRACTIONS)
    ]
    if not starts:
        return False
    reach = cycle.explorer.explore(cycle.once(exhaustive)._replace(patience=2), starts)
    return reach is None or any(
        (node, None) in context.passed and any(isinstance(value, float) for value in context.values.values())
        for context in reach.contexts
    )
