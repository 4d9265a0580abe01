"""True facts that are not worth a finding. Each exemption names the code that it spares.

They are applied after the rules, to the fact behind each defect, and never change a verdict.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit, is_stepped_by_one
from c1pvass_frontend.measures.terms import Condition, inputs_of, symbols
from c1pvass_frontend.measures.walk import Walk
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import (
    Binary,
    Catches,
    Compare,
    Const,
    Fault,
    Opaque,
    operands,
    reads,
)
from c1pvass_frontend.program.instructions import (
    Assign,
    Branch,
    Call,
    Effect,
    Mark,
    successors_without_faults,
)
from c1pvass_lint.defect import Defect
from c1pvass_lint.verdict.balance import DEPTH_NAME, Leak, Sum, balances, hopeful_walks, restorations
from c1pvass_lint.verdict.coverage import Unreached
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import Bypass, Drop, Forgetful, approaches, descended, is_approached
from c1pvass_lint.verdict.fractions import Division
from c1pvass_lint.verdict.last_round import MissedEnd
from c1pvass_lint.verdict.proof import repeating, uncounted
from c1pvass_lint.verdict.repeats import (
    Retry,
    Runaway,
    follows_bad_status,
    is_retry,
    leading_to,
    names_other_work,
    preparations,
    tests_of,
    waits,
)
from c1pvass_lint.verdict.trap import Trap
from c1pvass_lint.verdict.uses import descends, has_siblings, is_tail_call, is_used, new_data
from c1pvass_lint.witnesses.assertions import Failure
from c1pvass_lint.witnesses.dead_arms import DeadArm, exhaustive, open_starts
from c1pvass_lint.witnesses.divergence import Lasso
from c1pvass_lint.witnesses.overflow import FarLimit, Overflow
from c1pvass_lint.witnesses.starts import start_values

Exemption = TypeVar("Exemption", bound=Callable[[Cycle, Any], object])

_EXEMPTIONS: dict[type, list[Callable[[Cycle, Any], object]]] = {}
_LARGE_CYCLE = 12
_AS_GOOD_AS_ENDLESS = 999_999


def exemption_for(cycle: Cycle, defect: Defect) -> str | None:
    """The name of the first that applies."""
    return next(
        (each.__name__ for each in _EXEMPTIONS.get(type(defect.cause), ()) if each(cycle, defect.cause)), None
    )


def spares(*facts: type) -> Callable[[Exemption], Exemption]:
    def register(exemption: Exemption) -> Exemption:
        for fact in facts:
            _EXEMPTIONS.setdefault(fact, []).append(exemption)
        return exemption

    return register


# Recursion that never ends, or goes too deep.


@spares(Trap, Lasso, Way, Overflow, Retry, Runaway)
def a_test_wants_the_error(cycle: Cycle, _: object) -> bool:
    """`with self.assertRaises(RecursionError): repr(Endless())`"""
    return cycle.around.expects_overflow()


@spares(Trap)
def a_subclass_overrides_one(_: Cycle, trap: Trap) -> bool:
    """An abstract class defines `radius()` by `diameter()`, and `diameter()` by `radius()`."""
    return len(trap.procedures) > 1 and all(each.is_overridable for each in trap.procedures)


@spares(Way)
def an_exception_may_end_it(cycle: Cycle, _: Way) -> bool:
    """`try: search(board)`, `except Solved: ...`"""
    return cycle.program.is_caught and not cycle.loop


@spares(Way)
def it_waits_for_others(cycle: Cycle, way: Way) -> bool:
    """`if active >= 3: sleep(1); return get()`, while other threads count `active` down."""
    tested = (each for condition in way.state.conditions for each in inputs_of(condition.form))
    return any(each.owner != way.caller.number for each in tested) and (
        waits(cycle, [way]) or bool(cycle.loop)
    )


@spares(Overflow, FarLimit)
def the_cache_may_be_warm(cycle: Cycle, fact: Overflow | FarLimit) -> bool:
    """`for n in range(3000): fib(n)`, and then `fib(3000)`."""
    program, start = cycle.program, fact.start
    if not any(each.is_cached for each in program.cycle):
        return False
    for node, call in program.find(Call, *(each for each in program.procedures if not each.in_cycle)):
        is_at_import = program.procedure_at(node).name == "<module>" and start.root.name != "<module>"
        if not {*start.route}.isdisjoint(program.onward(call.next)) or (
            is_at_import and call.callee != start.root.number
        ):
            return True
    return isinstance(fact, FarLimit)


@spares(Overflow)
def the_generator_may_be_left(cycle: Cycle, overflow: Overflow) -> bool:
    """`islice(count_down(5000), 2)`"""
    is_generator = any(each.role == "yield" for _, each in cycle.program.find(Mark, overflow.start.procedure))
    return is_generator and cycle.program.at(Call, overflow.start.route[-1]).manner == "lazy"


@spares(FarLimit)
def the_limit_is_no_depth(cycle: Cycle, far: FarLimit) -> bool:
    """`if visits > 10_000` ends a budget that siblings use up too, and
    `if n == 0` a problem that a memo may cut short. From a million up, a cut-off asks for everything.
    """
    limit, start, first, bound, _ = far
    is_budget = limit.counter and limit.counter.is_shared and not cycle.once(restorations, limit.counter)
    is_size = (start.route and first > bound) or abs(bound - first) >= _AS_GOOD_AS_ENDLESS
    return bool(is_budget or (is_size and not limit.fault))


@spares(FarLimit)
def each_call_may_get_a_stack(cycle: Cycle, _: FarLimit) -> bool:
    """`await asyncio.gather(*(crawl(link, depth + 1) for link in links))`"""
    generators = {
        each
        for each in cycle.program.cycle
        for _, mark in cycle.program.find(Mark, each)
        if mark.role == "yield"
    }
    return not all(way.nests or way.callee in generators for way in cycle.ways)


@spares(Division)
def the_division_is_exact(cycle: Cycle, division: Division) -> bool:
    """`if n % 2 == 0: return power(x * x, n / 2)`, unless the float also goes into the result."""
    return division.is_exact and not is_used(cycle, division.base_case.variables)


# Limits that are never reached: is the test meant as a limit at all?


def _first_values(cycle: Cycle, counter: Counter) -> list[object]:
    """In place of `None`, the number that the function itself fills in, if it does."""
    own = (
        each.value
        for _, each in cycle.program.find(Assign, *cycle.program.cycle)
        if each.target in counter.copies
    )
    filled = [each.value for each in own if isinstance(each, Const) and type(each.value) is int]
    starts = (each for each in start_values(cycle, counter) if each is None or isinstance(each, int))
    return [value for start in starts for value in (filled if start is None and filled else [start])]


def _are_low(starts: list[object]) -> bool:
    return bool(starts) and all(each in (0, 1) for each in starts)


def _are_high(starts: list[object]) -> bool:
    return all(isinstance(each, int) and each >= 2 for each in starts)


def _moves_through_data(cycle: Cycle, limit: Limit) -> bool:
    return cycle.program.consumes_input or any(set(way.changed) - limit.variables for way in cycle.ways)


def _guards_a_retry(cycle: Cycle, limit: Limit) -> bool:
    """Whether it is tested once an attempt has failed, or is good for nothing else, and the same work
    follows.
    """
    ways = [way for way in cycle.once(uncounted) if not names_other_work(cycle, way, limit.variables)]
    if cycle.loop or not is_retry(
        cycle, [way for way in repeating(cycle, ways) if way.node in limit.guarded]
    ):
        return False
    code = cycle.program.code
    ordinary = graphs.reachable([limit.procedure.entry], lambda node: successors_without_faults(code[node]))
    return limit.node not in ordinary or not (is_used(cycle, limit.variables) or limit.validates)


def _idle(unreached: Unreached | Drop) -> Counter | None:
    """The limit's counter, if the code never steps it."""
    counter = unreached.limit.counter
    return counter if counter and not counter.is_stepped else None


@spares(Unreached, Drop)
def it_skips_empty_work(_: Cycle, fact: Unreached | Drop) -> bool:
    """`if len(peaks) == 0: return`"""
    return bool(_idle(fact)) and fact.limit.variable.kind == "length" and fact.limit.is_floor


@spares(Unreached)
def it_is_a_threshold(cycle: Cycle, unreached: Unreached) -> bool:
    """`if found < wanted`, where `found` differs from path to path; or `if verbosity > 1` beside `> 2`."""
    limit, tests = (
        unreached.limit,
        [each.condition for _, each in cycle.program.find(Branch, *cycle.program.cycle)],
    )
    own = (each for each in tests if isinstance(each, Compare) and reads(each) & limit.variables)
    numbers = {side.value for each in own for side in (each.left, each.right) if isinstance(side, Const)} - {
        None,
        -1,
    }
    forms = {
        test
        for state in limit.walk.states[limit.node]
        if isinstance(test := limit.walk.tests[state], Condition)
    }
    forms = {each for each in forms if limit.variable in inputs_of(each.form)}
    return bool(_idle(unreached)) and (len(forms) > 1 or (limit.is_floor and len(numbers) > 1))


@spares(Unreached, Drop)
def it_is_a_setting(cycle: Cycle, fact: Unreached | Drop) -> bool:
    """`if width <= 0: raise`, in a walk that hands `width` on. A count starts at 0 or 1 or runs down to about
    0, and is used for little but counting. Before a retry, any number that is tested is the count.
    """
    limit, counter = fact.limit, _idle(fact)
    if counter is None or cycle.loop or (isinstance(fact, Drop) and not cycle.is_steady(limit)):
        return False
    if not limit.is_floor and limit.bound is not None and limit.bound < 2:
        return True
    if _guards_a_retry(cycle, limit):
        return False
    return not (_looks_like_a_budget if limit.is_floor else _looks_like_a_count)(cycle, limit, counter)


def _looks_like_a_count(cycle: Cycle, limit: Limit, counter: Counter) -> bool:
    starts, is_idle = _first_values(cycle, counter), not is_used(cycle, counter.copies)
    if not starts:
        is_plain = limit.bound is not None or (
            limit.direction > 0
            and not is_used(cycle, limit.others)
            and limit.others <= {*limit.procedure.parameters}
        )
        return is_idle and is_plain and not counter.is_shared and not limit.validates
    is_cursor = cycle.program.facts[counter.variable].is_index and not _moves_through_data(cycle, limit)
    return _are_low(starts) and (is_idle or (not limit.validates and (limit.direction > 0 or is_cursor)))


def _looks_like_a_budget(cycle: Cycle, limit: Limit, counter: Counter) -> bool:
    starts = _first_values(cycle, counter)
    if limit.bound not in (-1, 0, 1) or is_used(cycle, counter.copies):
        return False
    if counter.is_shared:
        return bool(starts) and _are_high(starts) and limit.fault is not None and not limit.validates
    is_precondition = limit.fault is not None and limit.fault.kind == "assert"
    is_wrapper = not limit.direction and not any(
        way.call and "self" in way.call.same_objects for way in cycle.ways
    )
    is_mentioned = any(
        each.reads & counter.copies for _, each in cycle.program.find(Effect, *cycle.program.cycle)
    )
    if (not starts and (is_precondition or is_wrapper)) or (limit.validates and is_mentioned):
        return False
    return _are_high(starts) or None in starts or -1 in starts


@spares(Unreached)
def it_serves_something_else(cycle: Cycle, unreached: Unreached) -> bool:
    """It is the limit of another counter, picks from the data, or is compared with the data."""
    limit, own = unreached.limit, unreached.limit.variables
    if not _idle(unreached):
        return False
    if any(each.others & own for each in cycle.limits if each.counter and each.counter.is_stepped):
        return True
    if cycle.program.facts[limit.variable].is_index and (cycle.loop or _moves_through_data(cycle, limit)):
        return not cycle.loop or any(
            each.kind == "change" and each.reads & own
            for node, each in cycle.program.find(Effect)
            if node in cycle.loop
        )
    branches = [
        each
        for node, each in cycle.program.find(Branch, *cycle.program.cycle)
        if node in (cycle.loop or [node])
    ]
    changing = cycle.changing - own
    return any(
        reads(each.condition) & own
        and (reads(each.condition) & changing or (each.role != "test" and operands(each.condition) & own))
        for each in branches
    )


@spares(Unreached)
def it_checks_for_nonsense(cycle: Cycle, unreached: Unreached) -> bool:
    """`if depth < 0: raise ValueError`, where `depth` only ever grows."""
    limit, counter = unreached.limit, unreached.limit.counter
    if (
        not counter
        or not counter.changes
        or not cycle.is_steady(limit)
        or (limit.direction and is_approached(limit))
    ):
        return False
    starts = _first_values(cycle, counter)
    if not limit.is_total or not limit.is_floor:
        return not limit.is_total or not _are_low(starts)
    if max(counter.changes) < 0:
        return not (starts and _are_high(starts))
    is_zero = limit.bound is not None and limit.bound >= 0
    return limit.validates or not (_are_high(starts) if starts else is_zero and limit.fault is not None)


@spares(Unreached)
def a_window_slides(cycle: Cycle, unreached: Unreached) -> bool:
    """`scan(text, start + 1, stop + 1)`: both ends move, and something else stops them."""
    limit, counter = unreached.limit, unreached.limit.counter
    if cycle.is_steady(limit):
        return False
    is_window = cycle.program.facts[limit.variable].is_index or (
        limit.validates and is_used(cycle, limit.others)
    )
    stepped = [each for each in cycle.limits if each.counter and each.counter.is_stepped]
    return (
        is_window
        or not counter
        or not _are_low(_first_values(cycle, counter))
        or stepped != [limit]
        or limit.direction <= 0
    )


@spares(Unreached)
def it_counts_within_one_call(cycle: Cycle, unreached: Unreached) -> bool:
    """`line = 1` at the top, to number what this call reads."""
    limit = unreached.limit
    if not limit.restart or cycle.program.facts[limit.variable].is_lent:
        return bool(limit.restart)
    is_count = (
        is_stepped_by_one(limit)
        and not is_used(cycle, frozenset([limit.variable]))
        and (cycle.loop or not limit.restart.control)
    )
    return not is_count and not (
        isinstance(limit.restart.value, Const) and limit.others and _guards_a_retry(cycle, limit)
    )


@spares(Unreached)
def it_is_worked_out_afresh(cycle: Cycle, unreached: Unreached) -> bool:
    """`draw(child, self.width - 1)`: only a budget that runs down to about 0 is refilled by mistake."""
    limit, counter = unreached.limit, unreached.limit.counter
    is_lost = counter and any(
        step.kind == "lost" and step.way.callee in counter.holders for step in counter.steps.values()
    )
    return bool(is_lost) and not (
        limit.direction < 0 and limit.bound in (-1, 0, 1) and not is_used(cycle, limit.variables)
    )


@spares(Unreached)
def other_code_advances_it(cycle: Cycle, unreached: Unreached) -> bool:
    """`node.accept(self, depth + 1)`, which is not followed."""
    own = unreached.limit.variables
    is_handed_on = any(each.passes & own for _, each in cycle.program.find(Effect, *cycle.program.cycle))
    return is_handed_on and any(set(way.changed) - own for way in cycle.ways)


@spares(Unreached)
def the_loop_tests_a_setting(cycle: Cycle, unreached: Unreached) -> bool:
    """`if limit > 0: break` in a loop that data ends, or `while self.pending > 0`, which others lower."""
    limit, counter = unreached.limit, _idle(unreached)
    if not cycle.loop or counter is None:
        return False
    is_set_before = (
        all(type(each) is int for each in start_values(cycle, counter))
        and limit.variable not in limit.procedure.parameters
    )
    decision = limit.branch.decision
    is_whole_test = decision and decision.kind == "while" and decision.span == limit.span
    is_own = not counter.is_shared or (limit.procedure.name == "<module>" and limit.variable.kind == "name")
    is_meant = (
        is_set_before
        and (
            (_are_low(_first_values(cycle, counter)) and limit.direction > 0)
            or (decision and decision.kind == "while")
        )
    ) or (is_whole_test and limit.is_floor)
    return not is_own or not is_meant


@spares(Unreached)
def it_is_a_flag(cycle: Cycle, unreached: Unreached) -> bool:
    """`done = 0`, `while not done: ... break`; or `while i == 0`, as a way to write `while True`."""
    return (
        bool(cycle.loop)
        and not unreached.limit.direction
        and not (unreached.limit.counter and unreached.limit.counter.changes)
        and unreached.limit.bound in (None, 0, 1)
        and not (unreached.limit.counter and _are_high(_first_values(cycle, unreached.limit.counter) or [0]))
    )


# Counters that a call leaves out.


def _counting(cycle: Cycle, counter: Counter) -> list[Way]:
    """The ways that go round without leaving the counter out."""
    kept = [way for way, step in counter.steps.items() if not step.is_omitted and step.kind != "lost"]
    circles = graphs.cycles(
        cycle.program.cycle, lambda each: [way.callee for way in kept if way.caller is each]
    )
    return [way for way in kept if any(way.caller in each and way.callee in each for each in circles)]


@spares(Drop)
def it_does_not_count_calls(cycle: Cycle, drop: Drop) -> bool:
    """`tries` is the budget of a loop, and the call fetches the next page; or nothing steps it towards the
    limit.
    """
    limit, counter = drop.limit, drop.limit.counter
    assert counter
    if counter.variable.kind == "length" and drop.dropped is not counter:
        return is_used(cycle, drop.dropped.copies)
    if not cycle.is_steady(limit) and not counter.is_stepped:
        is_size = (
            type(drop.step.value) is int
            and drop.step.value >= 2
            and limit.direction > 0
            and drop.dropped is counter
        )
        return not is_size or is_used(cycle, counter.copies) or drop.step.way.node not in limit.guarded
    is_spent = any(each.variable in counter.copies for walk in cycle.walks.values() for each in walk.drifts)
    if is_approached(limit) or (
        counter.is_stepped
        and not is_spent
        and any(approaches(step, limit) for step in counter.steps.values())
    ):
        return not cycle.is_steady(limit) and drop.dropped is counter
    is_retried = not any(set(way.changed) - counter.copies for way in cycle.ways)
    return (
        is_spent
        or not all(step.is_omitted for step in counter.steps.values())
        or not (is_retried or counter.is_stepped)
    )


@spares(Drop)
def it_is_an_amount(cycle: Cycle, drop: Drop) -> bool:
    """`upload(file)` starts again at `offset=0`. A count moves by fixed steps, or has no other use."""
    counter = drop.dropped
    is_stepped = any(each.change for each in counter.steps.values()) or not counter.is_stepped
    return counter is drop.limit.counter and not is_stepped and is_used(cycle, counter.copies)


@spares(Drop)
def no_caller_asks_for_another(cycle: Cycle, drop: Drop) -> bool:
    """A private function's `max_depth=5`, which no call ever gives."""
    setting, arguments = (
        drop.dropped,
        (each for _, call in cycle.program.find(Call) for each in call.arguments if each.is_given),
    )
    if (setting is drop.limit.counter and cycle.is_steady(drop.limit)) or any(
        each.is_open for each in setting.holders
    ):
        return False
    return not any(
        each.parameter in setting.holders.values() and each.value not in setting.copies for each in arguments
    )


@spares(Drop)
def new_work_gets_a_count_of_its_own(cycle: Cycle, drop: Drop) -> bool:
    """`fetch(page + 1)` beside `fetch(page, attempt + 1)`; or `derive(term)`, where the default is one more
    step.
    """
    counter, way = drop.dropped, drop.step.way
    retries = _counting(cycle, counter)
    is_one_more = drop.limit.is_floor and drop.step.value == (drop.limit.bound or 0) + 1
    is_per_work = (
        (retries and not descends(cycle, counter, retries))
        or is_one_more
        or cycle.program.facts[counter.variable].is_index
    )
    if counter is not drop.limit.counter or not cycle.is_steady(drop.limit) or not is_per_work:
        return False
    if names_other_work(cycle, way, counter.copies):
        return True
    if retries and not is_tail_call(cycle, way) and all(is_tail_call(cycle, each) for each in retries):
        return not way.in_handler
    shared = {node for each in retries for node in cycle.program.before(each.node)}
    own = (
        cycle.program.code[node] for node in cycle.program.before(way.node) if retries and node not in shared
    )
    return any(_moves_on(counter, each) for each in own)


def _moves_on(counter: Counter, instruction: object) -> bool:
    match instruction:
        case Assign(target=target, value=Binary(symbol="+" | "-", left=left)):
            return target is left and target.owner is None and target not in counter.copies
    return isinstance(instruction, Effect) and instruction.takes_item


@spares(Drop)
def the_count_is_spent_or_off(cycle: Cycle, drop: Drop) -> bool:
    """`if depth: walk(child, depth - 1)`, `else: walk(child)`: the caller's count has run out there."""
    way, terms = drop.step.way, cycle.setting.terms
    holder = drop.dropped.holders.get(way.caller)
    if holder is None or drop.dropped is not drop.limit.counter or drop.step.value == 0:
        return False
    value = terms.input(holder)
    is_on = [
        Condition(value).negated,
        *(
            Condition(each)
            for each in [terms.apply("none", (value,))]
            if not isinstance(each, int | str | float | Fault | None)
        ),
    ]
    return not cycle.setting.prover.allows(way.state.conditions, is_on)


@spares(Drop, Bypass)
def it_guards_a_corner(cycle: Cycle, fact: Drop | Bypass) -> bool:
    """A counter that few functions of a large cycle carry is there for them. Past them lies other work."""
    procedures, counter = cycle.program.cycle, fact.limit.counter
    if not counter or (isinstance(fact, Drop) and fact.step.way.caller in counter.holders):
        return False
    return len(procedures) > _LARGE_CYCLE and 4 * sum(each in counter.holders for each in procedures) < len(
        procedures
    )


@spares(Forgetful)
def the_set_is_for_one_level(cycle: Cycle, forgetful: Forgetful) -> bool:
    """`if name in taken: continue`, among the children of one node: the set never stops a call."""
    measure = forgetful.measure
    return not any(measure.absent(way) for way in cycle.ways)


# Ways round a limit.


@spares(Bypass)
def it_limits_no_depth(cycle: Cycle, bypass: Bypass) -> bool:
    """A limit on retries or on work, a check of the argument beside a base case, or `assert self.indent >=
    0`.
    """
    limit, counter = bypass.limit, bypass.limit.counter
    assert counter
    if counter.is_shared:
        return not cycle.once(restorations, counter) or (limit.direction < 0 and max(counter.changes) > 0)
    bases = (each for each in cycle.limits_on(counter) if each.is_total and not each.fault)
    counting = [
        way
        for way in _counting(cycle, counter)
        if counter.steps[way].advances or way.caller is not way.callee
    ]
    return any(each.direction * limit.direction >= 0 for each in bases) or not descends(
        cycle, counter, counting
    )


@spares(Bypass)
def it_recurses_on_other_data(cycle: Cycle, bypass: Bypass) -> bool:
    """`lookup(name, scope)` under a limit on includes. A limit on a chain, such as one of redirects, makes no
    promise about the data along it either.
    """
    counter, other, flow = bypass.limit.counter, bypass.cycle, cycle.flow
    assert counter
    if other is cycle or not has_siblings(cycle, cycle.ways):
        return other is not cycle
    data = flow.made_from(each for way in cycle.ways for each in way.changed if each not in counter.copies)
    calls = [
        each
        for each in bypass.entrances
        if not each.reads & (flow.made_from(counter.copies) - data | counter.copies)
    ]
    names = {each.name for each in other.once(descended)}
    given = [
        read
        for each in calls
        for read in (
            [each.reads] if not each.given else [v for k, v in each.given.items() if k in names or not names]
        )
    ]
    if any(each & data for each in given):
        return False
    is_stream = not any(new_data(cycle, counter, way) for way in _counting(cycle, counter)) or _sources(
        cycle
    ) & _sources(other)
    reads_on = all(_reads_on(other, way) for way in bypass.ways) and not all(
        is_tail_call(other, way) for way in bypass.ways
    )
    return not (calls and is_stream and reads_on)


def _sources(cycle: Cycle) -> set[str]:
    """The attributes, such as `self.stream`, that the cycle's branches depend on by way of unknown calls."""
    program = cycle.program
    called = {
        each
        for _, effect in program.find(Effect, *program.cycle)
        if effect.kind == "call"
        for each in effect.reads
    }
    tested = reads(*(branch.condition for _, branch in program.find(Branch, *program.cycle)))
    return {
        each.name for each in called if each.kind == "attribute" and cycle.flow.made_from([each]) & tested
    }


def _reads_on(cycle: Cycle, way: Way) -> bool:
    """Whether a call nests with the arguments that its caller got, or with a length that it has just read."""
    return not way.in_handler and cycle.flow.integers.issuperset(way.changed)


# Assertions, branches and depths that are not put back.


@spares(Failure)
def the_assertion_limits_a_depth(cycle: Cycle, failure: Failure) -> bool:
    """`assert depth < 100` fails for a large enough problem, as it is meant to."""
    own = [limit for limit in cycle.limits if limit.variables & failure.reads]
    counts_up = any(each.direction > 0 and each.fault and is_approached(each) for each in own)
    sized = any(
        not each.fault and each.counter and each.counter.is_stepped
        for each in cycle.limits
        if each not in own
    )
    return bool(failure.start.inputs) and counts_up and sized


@spares(DeadArm)
def it_tests_only_a_result(cycle: Cycle, arm: DeadArm) -> bool:
    """`if size(child) < 0: ...` guards against what a later change may return."""
    seeds = [each for counter in cycle.counters if counter.is_stepped for each in counter.copies]
    results = cycle.flow.computed_from(procedure.result for procedure in cycle.program.procedures)
    return arm.variables.isdisjoint(cycle.flow.computed_from(seeds) - (results - set(seeds)))


@spares(DeadArm)
def it_is_a_stop_signal(cycle: Cycle, arm: DeadArm) -> bool:
    """`if n < 0: return` is sound practice, even if today's callers never take the counter below 0."""
    stops = [
        each for each in cycle.limits if each.node in arm.branches and each.direction < 0 and each.bound == -1
    ]
    reach = (
        cycle.explorer.explore(cycle.once(exhaustive), open_starts(cycle, [arm.procedure])) if stops else None
    )
    return bool(stops) and (reach is None or any(reach.reaches(each.node, each.side) for each in stops))


@spares(Leak)
def it_is_no_depth(cycle: Cycle, leak: Leak) -> bool:
    """A cursor is put back only when its parser backtracks, a tally on failure, and a search keeps what it
    has found.
    """
    if DEPTH_NAME.search(leak.variable.name):
        return False
    code = [cycle.program.code[state.node] for state in leak.route]
    after_call = code[next((place for place, each in enumerate(code) if isinstance(each, Call)), len(code)) :]
    is_told = any(
        isinstance(each, Branch)
        and each.role == "test"
        and getattr(each.condition, "symbol", "") not in ("<", "<=")
        for each in after_call
    )
    results = [
        each.value for _, each in cycle.program.find(Assign) if each.target is leak.walk.procedure.result
    ]
    is_success = (
        leak.leaves_at
        and getattr(cycle.program.at(Assign, leak.leaves_at).value, "value", None) is True
        and any(getattr(each, "value", None) is False for each in results)
    )
    is_whole_step = leak.amount == cycle.once(restorations, leak.counter)[leak.walk]
    return bool(
        cycle.program.facts[leak.variable].is_index
        or is_told
        or is_success
        or not leak.leaves_at
        or not is_whole_step
    )


@spares(Leak)
def another_path_settles_it(cycle: Cycle, leak: Leak) -> bool:
    """`if opens: depth += 1` ... `if closes: depth -= 1`, unless each hangs on a parameter of its own."""
    everywhere = (
        each
        for walk in cycle.once(hopeful_walks).values()
        for each in cycle.once(balances, walk, leak.variable).values()
    )
    conditions = [each.control for _, each in cycle.program.find(Assign) if each.target is leak.variable]
    given = set(leak.walk.procedure.parameters) - cycle.flow.assigned
    are_unrelated = all(len(each) == 1 and each <= given for each in conditions) and len(
        set(conditions)
    ) == len(conditions)
    return any(each and each * leak.amount < 0 for each in everywhere) and not are_unrelated


@spares(Sum)
def it_is_meant_to_grow(cycle: Cycle, total: Sum) -> bool:
    """`if depth > self.max_depth: self.max_depth += 1` keeps up with another counter."""
    counter, limit = total.counter, cycle.limits_on(total.counter)[0]
    others = {
        each for other in cycle.counters if other is not counter and other.is_stepped for each in other.copies
    }
    follows_another = not others.isdisjoint(cycle.program.at(Assign, total.update).control)
    return not cycle.is_steady(limit) or not is_approached(limit) or (counter.is_shared and follows_another)


@spares(Sum)
def no_sibling_sees_it(cycle: Cycle, total: Sum) -> bool:
    """There is one call to a frame, or other code puts the depth back."""
    is_handled = Opaque() in cycle.program.facts[total.variable].outside_writes
    return total.counter.is_shared and (is_handled or not has_siblings(cycle, cycle.ways))


# Retries.


@spares(Runaway)
def an_operation_may_stop_it(cycle: Cycle, runaway: Runaway) -> bool:
    """`DELAYS[attempt]` runs out, or `check(attempt)` raises for a handler that waits."""
    program, counter = cycle.program, runaway.counter
    influenced, facts = cycle.flow.influenced_by(counter.copies), program.facts[counter.variable]
    deciding = (each for _, each in program.find(Effect, *program.cycle) if each.decisive & influenced)
    is_caught = any(each.is_caught or program.is_caught for each in deciding)
    return is_caught or facts.is_index or Opaque() in facts.outside_writes


@spares(Runaway)
def a_test_may_stop_it(cycle: Cycle, runaway: Runaway) -> bool:
    """`if not policy.allows(attempt): raise`, or `if attempt > 3: reply.raise_for_status()`."""
    influenced = cycle.flow.influenced_by(runaway.counter.copies)
    branches = (
        (walk, *each) for walk in cycle.walks.values() for each in cycle.program.find(Branch, walk.procedure)
    )
    return any(
        _may_stop(runaway, walk, node)
        if branch.role == "test"
        else operands(branch.condition) & influenced or isinstance(branch.condition, Opaque)
        for walk, node, branch in branches
        if reads(branch.condition) & influenced
        and node in walk.states
        and all(each.node != node for each in cycle.limits_on(runaway.counter))
        and not isinstance(branch.condition, Catches)
    )


def _may_stop(runaway: Runaway, walk: Walk, node: int) -> bool:
    counter, code = runaway.counter, walk.setting.flow.program.code
    test = walk.tests[walk.states[node][0]]
    own = (
        [each for each in symbols(test.form) if each.name in counter.copies]
        if isinstance(test, Condition)
        else []
    )
    yes, no = ({state.node for state in walk.beyond(node, side)} for side in (True, False))
    advancing = {way.node for way in runaway.ways if counter.steps[way].advances}
    if not isinstance(test, Condition) or not own or advancing.isdisjoint(yes) != advancing.isdisjoint(no):
        return True
    is_first_attempt = abs(test.form.constant) <= 2 and len(test.form.terms) == 1
    is_true_late = test.form.coefficient(own[0]) * counter.changes[0] < 0
    late = yes ^ no if test.relation != "<=" else yes - no if is_true_late else no - yes
    return not is_first_attempt and any(getattr(code[each], "kind", None) == "call" for each in late)


@spares(Runaway)
def the_input_runs_out(cycle: Cycle, runaway: Runaway) -> bool:
    """The depth of a parser, the length of a stream, or a tally of calls. None counts attempts."""
    program, counter = cycle.program, runaway.counter
    if is_retry(cycle, runaway.ways):
        return False
    if has_siblings(cycle, runaway.ways) or any(
        each.role == "yield" for _, each in program.find(Mark, *program.cycle)
    ):
        return True
    if tests_of(cycle, counter):
        return bool(cycle.once(restorations, counter))
    if counter.is_shared:  # One that success sets back to a number counts failures in a row.
        updates = (
            each.value for _, each in program.find(Assign, *program.cycle) if each.target is counter.variable
        )
        return is_used(cycle, counter.copies) or Const not in map(type, updates)
    return program.consumes_input or any(
        each.result in cycle.flow.made_from(counter.copies) for each in program.cycle
    )


@spares(Retry)
def a_person_or_chance_ends_it(cycle: Cycle, retry: Retry) -> bool:
    """`except ValueError: return ask_age()`; a pause of random length is no draw."""
    drawn = (
        each
        for way in retry.ways
        for each in leading_to(way)
        if each not in cycle.once(preparations, way) or not waits(cycle, [way])
    )
    return any(isinstance(each, Mark) and each.role == "ask" for each in drawn)


@spares(Retry)
def it_sets_what_it_tests(cycle: Cycle, retry: Retry) -> bool:
    """`if not self.ranges: raise`, `self.ranges = False`; `options.pop("cursor")`; or a slot that others
    free.
    """
    before = [each for way in retry.ways for each in leading_to(way)]
    tested = reads(*(each.condition for each in before if isinstance(each, Branch) and each.role == "test"))
    lasting = {each for each in tested if any(cycle.program.sees(way.caller, each) for way in retry.ways)}
    changed = {
        each.target
        for each in before
        if isinstance(each, Assign) and (each.value is not each.target or each in _settled(cycle, retry.ways))
    }
    changed |= {
        each
        for mark in before
        if isinstance(mark, Mark) and mark.role in ("add", "remove")
        for each in reads(*getattr(mark.subject, "parts", ())[:1])
    }
    return bool(lasting & (changed | cycle.flow.shared_integers)) or any(
        isinstance(each, Effect) and each.takes_item for each in _settled(cycle, retry.ways)
    )


def _settled(cycle: Cycle, ways: Iterable[Way]) -> list[object]:
    return [each for way in ways for each in cycle.once(preparations, way)]


@spares(Retry)
def it_may_remove_its_cause(cycle: Cycle, retry: Retry) -> bool:
    """`except FileNotFoundError: makedirs(folder); return save(path)`, with no wait and no reply to blame."""
    if waits(cycle, retry.ways) or any(follows_bad_status(cycle, way) for way in retry.ways):
        return False
    return any(
        (isinstance(each, Effect) and each.kind in ("change", "call"))
        or (isinstance(each, Assign) and each.target.owner is None)
        for each in _settled(cycle, retry.ways)
    )


@spares(Retry)
def the_result_is_not_wanted(cycle: Cycle, retry: Retry) -> bool:
    """`except OSError: raise Failure(self.name)` calls back in only to word its error."""
    first = retry.ways[0]
    return not first.walk.returns(first.walk.after(each.target for each in first.state.edges[:1]))


@spares(Retry)
def an_argument_carries_the_count(cycle: Cycle, retry: Retry) -> bool:
    """`options.update(left=left - 1)`, where `left` is read from `options`."""
    stored = (
        each.target
        for each in _settled(cycle, retry.ways)
        if isinstance(each, Assign) and each.value is each.target
    )
    given = [
        each
        for each in stored
        if any(each in way.caller.parameters[way.caller.is_method :] for way in retry.ways)
    ]
    tests = (each.condition for way in retry.ways for each in leading_to(way) if isinstance(each, Branch))
    return not reads(*tests).isdisjoint(cycle.flow.made_from(given))


@spares(MissedEnd)
def nothing_is_swallowed(cycle: Cycle, missed: MissedEnd) -> bool:
    """`if i < n: sleep(1)` has no other arm, and `if i == n: break` does what the loop does anyway."""
    dead = [cycle.program.code[node] for node in missed.dead]
    stores = (each for each in dead if isinstance(each, Assign))
    ends = {each for procedure in cycle.program.cycle for each in (procedure.result, procedure.error)}
    acts = any(isinstance(each, Effect) and each.may_change for each in dead)
    return not acts and not any(each.target.kind != "temporary" or each.target in ends for each in stores)


@spares(MissedEnd)
def it_guards_an_index(cycle: Cycle, missed: MissedEnd) -> bool:
    """`rows[i] if i < len(rows) else None` is only careful."""
    is_index = any(cycle.program.facts[each].is_index for each in reads(missed.branch.condition))
    raises = any(
        isinstance(getattr(each, "value", None), Const) and isinstance(each.value.value, Fault)
        for each in map(cycle.program.code.__getitem__, missed.dead)
        if isinstance(each, Assign)
    )
    return is_index and not raises
