"""True facts that are not worth a finding. Each exemption shows the code that it spares.

They are applied after the rules, to the fact behind each defect, and never change a verdict.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit, is_stepped_by_one
from c1pvass_frontend.measures.terms import Condition, inputs_of, single, symbols
from c1pvass_frontend.measures.walk import Walk
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Binary, Catches, Compare, Const, Opaque, operands, reads
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Instruction, Mark, is_throw
from c1pvass_lint.defect import Defect
from c1pvass_lint.verdict import repeats, uses
from c1pvass_lint.verdict.balance import DEPTH_NAME, Leak, Sum, balances, hopeful_walks, restorations
from c1pvass_lint.verdict.coverage import Unreached
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import Bypass, Drop, Forgetful, approaches, descended, is_approached
from c1pvass_lint.verdict.fractions import Division
from c1pvass_lint.verdict.last_round import MissedEnd
from c1pvass_lint.verdict.repeats import Retry, Runaway
from c1pvass_lint.verdict.trap import Trap
from c1pvass_lint.witnesses.assertions import Failure
from c1pvass_lint.witnesses.dead_arms import DeadArm, exhaustive, open_starts
from c1pvass_lint.witnesses.divergence import Lasso
from c1pvass_lint.witnesses.misses import live_starts
from c1pvass_lint.witnesses.overflow import FarLimit, Overflow
from c1pvass_lint.witnesses.starts import NO_LIMIT

Exemption = TypeVar("Exemption", bound=Callable[[Cycle, Any], object])

EXEMPTIONS: dict[type, list[Callable[[Cycle, Any], object]]] = {}
_LARGE_CYCLE = 6
_AS_GOOD_AS_ENDLESS = 999_999


def exemption_for(cycle: Cycle, defect: Defect) -> str | None:
    """The name of the first that applies."""
    candidates = EXEMPTIONS.get(type(defect.cause), ())
    return next((each.__name__ for each in candidates if each(cycle, defect.cause)), None)


def spares(*facts: type) -> Callable[[Exemption], Exemption]:
    def register(exemption: Exemption) -> Exemption:
        for fact in facts:
            EXEMPTIONS.setdefault(fact, []).append(exemption)
        return exemption

    return register


# Cycles that never end, or go too deep. A `Way` is one that is forced to repeat.


@spares(Trap, Lasso, Way, Overflow, Retry, Runaway)
def a_test_wants_the_error(cycle: Cycle, _: object) -> object:
    """`with self.assertRaises(RecursionError): repr(Endless())`"""
    return cycle.around.expects_overflow()


@spares(Trap)
def a_subclass_overrides_one(_: Cycle, trap: Trap) -> object:
    """An abstract class defines `radius()` by `diameter()`, and `diameter()` by `radius()`."""
    return len(trap.procedures) > 1 and all(each.is_overridable for each in trap.procedures)


@spares(Trap)
def a_wrapper_swaps_the_object(cycle: Cycle, trap: Trap) -> object:
    """A decorator calls `method(self.value, other)`, so `self + other` in the method adds plain numbers."""
    ways = (way for way in cycle.ways if way.call in trap.calls and way.caller.is_wrapper)
    return any(way.callee.is_method and not way.is_on_self for way in ways)


@spares(Way)
def the_limit_is_switched_off(_: Cycle, way: Way) -> object:
    """`left if left == sys.maxsize else left - 1`"""
    return any(each.relation == "==" and abs(each.form.constant) >= NO_LIMIT for each in way.state.conditions)


@spares(Way)
def it_waits_for_others(cycle: Cycle, way: Way) -> object:
    """`if active >= 3: sleep(1); return get()`, while other threads count `active` down."""
    tested = (each for condition in way.state.conditions for each in inputs_of(condition.form))
    is_shared = any(each.owner != way.caller.number for each in tested)
    return is_shared and (cycle.loop or repeats.waits(cycle, [way]))


@spares(Overflow, FarLimit)
def the_cache_may_be_warm(cycle: Cycle, fact: Overflow | FarLimit) -> object:
    """`for n in range(3000): fib(n)`, and then `fib(3000)`."""
    is_cached = any(each.is_cached for each in cycle.program.cycle)
    return is_cached and (isinstance(fact, FarLimit) or uses.follows_another_call(cycle, fact.start))


@spares(Overflow)
def the_generator_may_be_left(cycle: Cycle, overflow: Overflow) -> object:
    """`islice(count_down(5000), 2)`"""
    start = overflow.start
    return uses.yields(cycle, start.procedure) and cycle.program.at(Call, start.route[-1]).manner == "lazy"


@spares(FarLimit)
def it_is_the_size_of_a_problem(_: Cycle, far: FarLimit) -> object:
    """`paths(5000)`, which a memo may cut short. From a million up, a cut-off asks for everything."""
    counts_down_from_a_caller = far.start.route and far.first > far.bound
    return not far.limit.fault and (
        counts_down_from_a_caller or abs(far.bound - far.first) >= _AS_GOOD_AS_ENDLESS
    )


@spares(FarLimit)
def each_call_may_get_a_stack(cycle: Cycle, _: FarLimit) -> object:
    """`await asyncio.gather(*(crawl(link, depth + 1) for link in links))`"""
    return not all(way.nests or uses.yields(cycle, way.callee) for way in cycle.ways)


@spares(Division)
def the_division_is_exact(cycle: Cycle, division: Division) -> object:
    """`if n % 2 == 0: return power(x * x, n / 2)`, unless the float also goes into the result."""
    return division.is_exact and not uses.is_used(cycle, division.base_case.variables)


# Tests that are not meant as limits. A count starts at 0 or 1 or runs down to about 0, and is used for
# little but counting.


def _idle(limit: Limit) -> Counter | None:
    """The limit's counter, if the code never steps it."""
    return limit.counter if limit.counter and not limit.counter.is_stepped else None


@spares(Unreached, Drop)
def it_skips_empty_work(_: Cycle, fact: Unreached | Drop) -> object:
    """`if len(peaks) == 0: return`"""
    return _idle(fact.limit) and fact.limit.variable.kind == "length" and fact.limit.is_floor


@spares(Unreached)
def it_is_a_threshold(cycle: Cycle, unreached: Unreached) -> object:
    """`if found < wanted`, where `found` differs from path to path; or `if verbosity > 1` beside `> 2`."""
    limit = unreached.limit
    forms = {
        each for each in limit.tests if isinstance(each, Condition) and limit.variable in inputs_of(each.form)
    }
    own = (each for each in cycle.tests if isinstance(each, Compare) and reads(each) & limit.variables)
    numbers = {side for each in own for side in (each.left, each.right) if isinstance(side, Const)}
    return _idle(limit) and (
        len(forms) > 1 or (limit.is_floor and len(numbers - {Const(None), Const(-1)}) > 1)
    )


@spares(Unreached, Drop)
def it_is_a_setting(cycle: Cycle, fact: Unreached | Drop) -> object:
    """`if width <= 0: raise`, in a walk that hands `width` on. Before a retry, any tested number counts."""
    limit, counter = fact.limit, _idle(fact.limit)
    if counter is None or cycle.loop or not cycle.is_steady(limit):
        return False
    if uses.guards_a_retry(cycle, limit) or _only_stops(cycle, limit, counter):
        return False
    if limit.is_floor:
        return not _is_like_a_budget(cycle, limit, counter)
    is_switch = limit.bound is not None and limit.bound < 2
    return is_switch or not _is_like_a_count(cycle, limit, counter)


def _only_stops(cycle: Cycle, limit: Limit, counter: Counter) -> object:
    """It starts short of a limit that ends the cycle, and is good for nothing else."""
    starts = uses.first_values(cycle, counter)
    is_short = starts and not any(each is None or each < 0 or limit.stops(each) for each in starts)
    is_limit = limit.is_total and limit.direction and not limit.validates
    return is_short and is_limit and not uses.is_used(cycle, counter.copies)


def _is_like_a_count(cycle: Cycle, limit: Limit, counter: Counter) -> object:
    starts, is_unused = uses.first_values(cycle, counter), not uses.is_used(cycle, counter.copies)
    if starts:
        is_cursor = cycle.facts[counter.variable].is_index and not uses.moves_on(cycle, counter)
        return starts.are_low and (is_unused or (not limit.validates and (limit.direction > 0 or is_cursor)))
    is_given = limit.others.issubset(limit.procedure.parameters) and not uses.is_used(cycle, limit.others)
    is_ceiling = limit.bound is not None or (limit.direction > 0 and is_given)
    return is_unused and is_ceiling and not (counter.is_shared or limit.validates)


def _is_like_a_budget(cycle: Cycle, limit: Limit, counter: Counter) -> object:
    starts = uses.first_values(cycle, counter)
    is_check_of_sign = limit.validates and limit.bound == -1 and not starts.are_high
    if limit.bound not in (-1, 0, 1) or is_check_of_sign or uses.is_used(cycle, counter.copies):
        return False
    if counter.is_shared:
        return starts.are_high and limit.fault and not limit.validates
    if limit.validates and any(each.reads & counter.copies for each in cycle.find(Effect)):
        return False
    if starts:
        return starts.are_high or not {None, -1}.isdisjoint(starts)
    is_precondition = limit.fault and limit.fault.kind == "assert"
    is_wrapper = not limit.direction and not any(way.is_on_self for way in cycle.ways)
    return not (is_precondition or is_wrapper)


@spares(Unreached)
def it_picks_from_the_data(cycle: Cycle, unreached: Unreached) -> object:
    """`rows[column]` at each level, or `del rows[i]` in a loop; or it is compared with what changes."""
    counter, own = _idle(unreached.limit), unreached.limit.variables
    if counter is None:
        return False
    is_index = cycle.facts[counter.variable].is_index
    if is_index and cycle.loop:
        return any(each.kind == "change" and each.reads & own for each in cycle.find(Effect))
    branches = [each for each in cycle.find(Branch) if reads(each.condition) & own]
    meets_change = reads(*(each.condition for each in branches)) & (cycle.changing - own)
    is_internal = any(each.role != "test" and operands(each.condition) & own for each in branches)
    return (is_index and uses.moves_on(cycle, counter)) or meets_change or is_internal


@spares(Unreached)
def it_checks_for_nonsense(cycle: Cycle, unreached: Unreached) -> object:
    """`if depth < 0: raise ValueError`, where `depth` only ever grows."""
    limit, counter = unreached.limit, unreached.limit.counter
    if not (counter and counter.changes and cycle.is_steady(limit)):
        return False
    if limit.direction and is_approached(limit):
        return False
    starts = uses.first_values(cycle, counter)
    is_stepped_backwards = limit.is_floor and max(counter.changes) > 0 and starts and not limit.validates
    if is_stepped_backwards and uses.guards_a_retry(cycle, limit):
        return False
    if not limit.is_total or not limit.is_floor:
        return not (limit.is_total and (starts.are_low or _only_stops(cycle, limit, counter)))
    if max(counter.changes) < 0:
        return not starts.are_high
    gives_up_at_zero = limit.fault and limit.bound is not None and limit.bound >= 0
    is_budget = starts.are_high or (live_starts(cycle, limit) and _only_stops(cycle, limit, counter))
    return limit.validates or not (is_budget if starts else gives_up_at_zero)


@spares(Unreached)
def a_window_slides(cycle: Cycle, unreached: Unreached) -> object:
    """`scan(text, start + 1, stop + 1)`: both ends move, and something else stops them."""
    limit, counter = unreached.limit, unreached.limit.counter
    if cycle.is_steady(limit):
        return False
    is_only_limit = [each for each in cycle.limits if each.is_stepped] == [limit]
    is_count = counter and limit.direction > 0 and uses.first_values(cycle, counter).are_low
    is_a_check = limit.validates and uses.is_used(cycle, limit.others)
    return not (is_only_limit and is_count) or cycle.facts[limit.variable].is_index or is_a_check


@spares(Unreached)
def it_counts_within_one_round(cycle: Cycle, unreached: Unreached) -> object:
    """`line = 1` at the top, to number what this call reads."""
    limit, restart = unreached.limit, unreached.limit.restart
    if not restart or cycle.facts[limit.variable].is_lent:
        return restart
    is_tally = is_stepped_by_one(limit) and not uses.is_used(cycle, frozenset([limit.variable]))
    is_pause = isinstance(restart.value, Const) and limit.others and uses.guards_a_retry(cycle, limit)
    return not is_pause and not (is_tally and (cycle.loop or not restart.control))


@spares(Unreached)
def it_is_worked_out_afresh(cycle: Cycle, unreached: Unreached) -> object:
    """`draw(child, self.width - 1)`: only a budget that runs down to about 0 is refilled by mistake."""
    limit, counter = unreached.limit, unreached.limit.counter
    is_budget = limit.direction < 0 and limit.bound in (-1, 0, 1) and not uses.is_used(cycle, limit.variables)
    return counter and counter.is_replaced and not is_budget


@spares(Unreached)
def other_code_advances_it(cycle: Cycle, unreached: Unreached) -> object:
    """`node.accept(self, depth + 1)`, which is not followed."""
    own = unreached.limit.variables
    is_handed = any(each.passes & own for each in cycle.find(Effect))
    return is_handed and any(way.changes_besides(own) for way in cycle.ways)


@spares(Unreached)
def others_count_it_down(cycle: Cycle, unreached: Unreached) -> object:
    """`while self.pending > 0: sleep(1)`, or a wait for a slot that is taken on the way out."""
    limit, counter = unreached.limit, unreached.limit.counter
    is_in_script = limit.procedure.name == "<module>" and limit.variable.kind == "name"
    is_still = not limit.is_stepped or all(each.stands_still for each in limit.steps)
    return cycle.loop and is_still and counter and counter.is_shared and not is_in_script


@spares(Unreached)
def each_round_puts_it_back(cycle: Cycle, unreached: Unreached) -> object:
    """`depth += 1`, the test, `read(item, depth)`, `depth -= 1`: it limits what the loop calls."""
    limit, counter = unreached.limit, unreached.limit.counter
    updates = (each.value for each in cycle.assigned_to(limit.variable))
    is_both_ways = {"+", "-"} <= {each.symbol for each in updates if isinstance(each, Binary)}
    is_used = any(each.passes & limit.variables for each in cycle.find(Effect))
    return cycle.loop and counter and counter.is_steady and is_both_ways and is_used


@spares(Unreached)
def the_loop_tests_a_setting(cycle: Cycle, unreached: Unreached) -> object:
    """`if limit > 0: break`, in a loop that its data ends. A count is set just before, or is all the test."""
    limit, counter, decision = unreached.limit, _idle(unreached.limit), unreached.limit.branch.decision
    if not cycle.loop or counter is None:
        return False
    starts, heads_the_loop = uses.first_values(cycle, counter), decision and decision.kind == "while"
    if starts.are_all_known and limit.variable not in limit.procedure.parameters:
        return not (heads_the_loop or (starts.are_low and limit.direction > 0))
    is_a_bound = sum(limit.variable in reads(each) for each in cycle.tests) > 1
    return is_a_bound or not (heads_the_loop and decision and decision.span == limit.span and limit.is_floor)


@spares(Unreached)
def it_is_a_flag(cycle: Cycle, unreached: Unreached) -> object:
    """`done = 0`, `while done != 1: ... break`, as a way to write `while True`."""
    limit, counter = unreached.limit, unreached.limit.counter
    is_count = counter and (counter.changes or uses.first_values(cycle, counter).are_high)
    return cycle.loop and counter and not limit.direction and limit.bound in (None, 0, 1) and not is_count


# Counters that a call leaves out.


@spares(Drop)
def it_is_the_size_of_a_part(cycle: Cycle, drop: Drop) -> object:
    """`paginate(lines[room:])`, where `room` is for the first page. `if len(rows) <= most` is a limit."""
    limit, dropped, step, _ = drop
    if limit.variable.kind == "length" and dropped is not limit.counter:
        return uses.is_used(cycle, dropped.copies)
    if cycle.is_steady(limit) or dropped is not limit.counter:
        return False
    is_size = type(step.value) is int and step.value >= 2 and limit.direction > 0 and not dropped.is_stepped
    return not is_size or step.way.node not in limit.guarded or uses.is_used(cycle, dropped.copies)


@spares(Drop)
def no_call_counts(cycle: Cycle, drop: Drop) -> object:
    """`if width > widest`, and neither moves. Or `tries` is the budget of a loop, not of the calls."""
    limit, counter = drop.limit, drop.limit.counter
    if not counter or is_approached(limit) or not (cycle.is_steady(limit) or counter is not drop.dropped):
        return False
    if any(each.variable in counter.copies for walk in cycle.walks.values() for each in walk.drifts):
        return True
    is_retried = not any(way.changes_besides(counter.copies) for way in cycle.ways)
    if counter.is_stepped and any(approaches(each, limit) for each in limit.steps):
        return False
    return not (all(step.is_omitted for step in limit.steps) and (is_retried or counter.is_stepped))


@spares(Drop)
def it_is_an_amount(cycle: Cycle, drop: Drop) -> object:
    """`upload(file)` starts again at `offset=0`. A count moves by fixed steps, or has no other use."""
    counter = drop.dropped
    return (
        drop.is_count and counter.is_stepped and not counter.changes and uses.is_used(cycle, counter.copies)
    )


@spares(Drop)
def no_caller_asks_for_another(cycle: Cycle, drop: Drop) -> object:
    """A private function's `max_depth=5`, which no call ever gives."""
    setting = drop.dropped
    arguments = (each for _, call in cycle.program.find(Call) for each in call.arguments)
    given = (each.value for each in arguments if each.is_given and each.parameter in setting.holders.values())
    is_private = not any(each.is_open for each in setting.holders)
    return not drop.is_count and is_private and setting.copies.issuperset(given)


@spares(Drop)
def new_work_gets_a_count_of_its_own(cycle: Cycle, drop: Drop) -> object:
    """`fetch(page + 1)` beside `fetch(page, attempt + 1)`; or `derive(term)`, whose default is one step."""
    limit, counter, step, _ = drop
    retries = uses.carrying(cycle, counter)
    counts_attempts = retries and not uses.descends(cycle, counter, retries)
    is_one_more = limit.is_floor and step.value == (limit.bound or 0) + 1
    is_for_each_work = counts_attempts or is_one_more or cycle.facts[counter.variable].is_index
    return drop.is_count and is_for_each_work and uses.is_new_work(cycle, counter, step.way, retries)


@spares(Drop, Bypass)
def it_guards_a_corner(cycle: Cycle, fact: Drop | Bypass) -> object:
    """A counter that few functions of a large cycle carry is there for them. Past them lies other work."""
    procedures, holders = cycle.program.cycle, fact.limit.counter.holders if fact.limit.counter else {}
    is_local = len(procedures) > max(_LARGE_CYCLE, 4 * sum(each in holders for each in procedures))
    return is_local and not (isinstance(fact, Drop) and fact.way.caller in holders)


@spares(Drop, Forgetful)
def another_class_gets_the_call(cycle: Cycle, fact: Drop | Forgetful) -> object:
    """`if isinstance(part, Group): part.walk(seen)`, `else: part.walk()`"""
    way = fact.way
    if not (way.assumption and way.callee.is_method):
        return False
    receiver = way.callee.parameters[0]
    rivals = (each for each in cycle.ways if each.callee is way.callee and each.omitted < way.omitted)
    return any(each.passed(receiver) == way.passed(receiver) for each in rivals)


@spares(Drop, Forgetful)
def it_is_given_text(_: Cycle, fact: Drop | Forgetful) -> object:
    """`encode(str(value))`, which does not nest."""
    way = fact.way
    values = [single(way.passed(each)) for each in way.changed]
    return values and all(each and each.kind == "key" and each.name in ("str", "repr") for each in values)


@spares(Forgetful)
def the_set_stops_no_call(cycle: Cycle, forgetful: Forgetful) -> object:
    """`if name in taken: name += "_"`, among the children of one node."""
    untested = {way.node for way in cycle.ways if not forgetful.measure.absent(way)}
    return untested.issuperset(way.node for way in cycle.ways)


# Ways round a limit.


@spares(Bypass)
def it_limits_no_depth(cycle: Cycle, bypass: Bypass) -> object:
    """A limit on retries or on work, a check of the argument beside a base case, or `assert indent >= 0`."""
    limit, counter = bypass.limit, bypass.counter
    if counter.is_shared:
        return not cycle.once(restorations, counter) or (limit.direction < 0 < max(counter.changes))
    bases = (each for each in cycle.limits_on(counter) if each.is_total and not each.fault)
    if any(each.direction * limit.direction >= 0 for each in bases):
        return True
    carrying = uses.carrying(cycle, counter)
    ways = (way for way in carrying if counter.steps[way].advances or way.caller is not way.callee)
    return not uses.descends(cycle, counter, ways)


@spares(Bypass)
def it_limits_a_chain(cycle: Cycle, bypass: Bypass) -> object:
    """A limit on redirects makes no promise about the data along them."""
    return bypass.cycle is not cycle and not uses.has_siblings(cycle.ways)


@spares(Bypass)
def it_recurses_on_other_data(cycle: Cycle, bypass: Bypass) -> object:
    """`lookup(name, scope)` under a limit on includes. It counts if it gets their data, or their stream."""
    flow, counter, other = cycle.flow, bypass.counter, bypass.cycle
    if other is cycle:
        return False
    data = flow.made_from(each for way in cycle.ways for each in way.changed if each not in counter.copies)
    counts = flow.made_from(counter.copies) - data | counter.copies
    calls, parts = [each for each in bypass.entrances if not each.reads & counts], other.once(descended)
    given = (
        read
        for each in calls
        for name, read in (each.given or {"": each.reads}).items()
        if name in ("", *map(str, parts)) or not parts
    )
    is_stream = calls and uses.shares_a_stream(cycle, counter, other) and uses.reads_on(other, bypass.ways)
    return not is_stream and not any(each & data for each in given)


# Assertions, branches, and depths that are not put back.


@spares(Failure)
def the_assertion_limits_a_depth(cycle: Cycle, failure: Failure) -> object:
    """`assert depth < 100` fails for a large enough problem, as it is meant to."""
    own = [limit for limit in cycle.limits if limit.variables & failure.reads]
    counts_up = any(each.direction > 0 and each.fault and is_approached(each) for each in own)
    bases = (each for each in cycle.limits if each not in own and not each.fault)
    return failure.start.inputs and counts_up and any(each.is_stepped for each in bases)


@spares(DeadArm)
def it_tests_only_a_result(cycle: Cycle, arm: DeadArm) -> object:
    """`if size(child) < 0: ...` guards against what a later change may return."""
    results = cycle.flow.computed_from(procedure.result for procedure in cycle.program.procedures)
    return arm.variables.isdisjoint(cycle.flow.computed_from(cycle.stepped) - (results - cycle.stepped))


@spares(DeadArm)
def it_is_a_stop_signal(cycle: Cycle, arm: DeadArm) -> object:
    """`if n < 0: return` is sound practice, even if today's callers never take the counter below 0."""
    own = (each for each in cycle.limits if each.node in arm.branches)
    stops = [each for each in own if (each.direction, each.bound) == (-1, -1)]
    reach = stops and cycle.explorer.explore(cycle.once(exhaustive), open_starts(cycle, [arm.procedure]))
    return any(not reach or reach.reaches(each.node, each.side) for each in stops)


@spares(Leak)
def it_is_a_cursor_or_a_tally(cycle: Cycle, leak: Leak) -> object:
    """`self.pos` is put back only when its parser backtracks, and `self.copied` only on failure."""
    is_early_return = leak.leaves_at and leak.amount == cycle.once(restorations, leak.counter)[leak.walk]
    is_index = cycle.facts[leak.variable].is_index
    return not DEPTH_NAME.search(leak.variable.name) and (is_index or not is_early_return)


@spares(Leak)
def a_search_keeps_what_it_found(cycle: Cycle, leak: Leak) -> object:
    """`if self.walk(other): return True`, and only then `self.steps -= 1`."""
    code = [cycle.program.code[state.node] for state in leak.route]
    called = next((place for place, each in enumerate(code) if isinstance(each, Call)), len(code))
    tests = (each.condition for each in code[called:] if isinstance(each, Branch) and each.role == "test")
    is_told = any(getattr(each, "symbol", "") not in ("<", "<=") for each in tests)
    results = [repr(each.value) for each in cycle.assigned_to(leak.walk.procedure.result)]
    own = repr(cycle.program.at(Assign, leak.leaves_at).value) if leak.leaves_at else ""
    is_success = own == repr(Const(True)) and repr(Const(False)) in results
    return not DEPTH_NAME.search(leak.variable.name) and (is_told or is_success)


@spares(Leak)
def another_path_settles_it(cycle: Cycle, leak: Leak) -> object:
    """`if opens: depth += 1` ... `if closes: depth -= 1`, unless each hangs on a parameter of its own."""
    walks = cycle.once(hopeful_walks).values()
    amounts = (each or 0 for walk in walks for each in cycle.once(balances, walk, leak.variable).values())
    conditions = [each.control for each in cycle.assigned_to(leak.variable)]
    flags = {frozenset([each]) for each in leak.walk.procedure.parameters if each not in cycle.flow.assigned}
    has_own_flags = len(flags.intersection(conditions)) == len(conditions)
    return any(each * leak.amount < 0 for each in amounts) and not has_own_flags


@spares(Sum)
def it_is_meant_to_grow(cycle: Cycle, total: Sum) -> object:
    """`if depth > self.max_depth: self.max_depth += 1` keeps up with another counter."""
    counter, limit = total.counter, cycle.limits_on(total.counter)[0]
    control = cycle.program.at(Assign, total.update).control
    follows = any(each.copies & control for each in cycle.counters if each is not counter and each.is_stepped)
    return not cycle.is_steady(limit) or not is_approached(limit) or (counter.is_shared and follows)


@spares(Sum)
def no_sibling_sees_it(cycle: Cycle, total: Sum) -> object:
    """There is one call to a frame, or other code puts the depth back."""
    is_handled = Opaque() in cycle.facts[total.variable].outside_writes
    return total.counter.is_shared and (is_handled or not uses.has_siblings(cycle.ways))


# Retries.


@spares(Runaway)
def an_operation_may_stop_it(cycle: Cycle, runaway: Runaway) -> object:
    """`DELAYS[attempt]` runs out, or `check(attempt)` raises for a handler that waits."""
    influenced = cycle.flow.influenced_by(runaway.counter.copies)
    facts = cycle.facts[runaway.counter.variable]
    deciding = (each for each in cycle.find(Effect) if each.decisive & influenced)
    is_caught = any(each.is_caught or cycle.program.is_caught for each in deciding)
    return is_caught or facts.is_index or Opaque() in facts.outside_writes


@spares(Runaway)
def a_test_may_stop_it(cycle: Cycle, runaway: Runaway) -> object:
    """`if not policy.allows(attempt): raise`, or `if attempt > 3: reply.raise_for_status()`."""
    influenced = cycle.flow.influenced_by(runaway.counter.copies)
    limits = {each.node for each in cycle.limits_on(runaway.counter)}
    for walk in cycle.walks.values():
        for node, branch in cycle.program.find(Branch, walk.procedure):
            is_asked = reads(branch.condition) & influenced and not isinstance(branch.condition, Catches)
            if is_asked and node in walk.states.keys() - limits and _may_stop(runaway, walk, node):
                return True
    return False


def _may_stop(runaway: Runaway, walk: Walk, node: int) -> bool:
    """Code that runs only at a high count is there to give up, if it calls anything."""
    counter, code, test = runaway.counter, walk.code, walk.tests[walk.states[node][0]]
    if not isinstance(test, Condition):
        return True
    own = [each for each in symbols(test.form) if each.name in counter.copies]
    yes, no = ({state.node for state in walk.beyond(node, side)} for side in (True, False))
    advancing = {way.node for way in runaway.ways if counter.steps[way].advances}
    if not own or advancing.isdisjoint(yes) != advancing.isdisjoint(no):
        return True
    is_first_attempt = abs(test.form.constant) <= 2 and len(test.form.terms) == 1
    is_true_late = test.form.coefficient(own[0]) * counter.changes[0] < 0
    late = yes ^ no if test.relation != "<=" else yes - no if is_true_late else no - yes
    return not is_first_attempt and any(getattr(code[each], "kind", None) == "call" for each in late)


@spares(Runaway)
def the_input_runs_out(cycle: Cycle, runaway: Runaway) -> object:
    """The depth of a parser, the length of a stream, or a tally of calls. None counts attempts."""
    program, counter = cycle.program, runaway.counter
    if repeats.is_retry(cycle, runaway.ways):
        return False
    if uses.has_siblings(runaway.ways) or uses.yields(cycle, *program.cycle):
        return True
    if repeats.tests_of(cycle, counter):
        return cycle.once(restorations, counter)
    if counter.is_shared:  # One that success sets back to a number counts failures in a row.
        updates = (each.value for each in cycle.assigned_to(counter.variable))
        return uses.is_used(cycle, counter.copies) or Const not in map(type, updates)
    return program.consumes_input or any(
        each.result in cycle.flow.made_from(counter.copies) for each in program.cycle
    )


@spares(Retry)
def a_person_or_chance_ends_it(cycle: Cycle, retry: Retry) -> object:
    """`except ValueError: return ask_age()`. A pause of random length is no draw."""
    pause = retry.preparations if repeats.waits(cycle, retry.ways) else []
    return any(isinstance(each, Mark) and each.role == "ask" and each not in pause for each in retry.attempt)


def _undecided(cycle: Cycle, fact: Retry | Runaway) -> list[Instruction]:
    """What runs while the cycle may still give up."""
    retry = repeats.retry_along(cycle, fact.ways)
    return [each for each in retry.attempt if each not in retry.preparations]


@spares(Retry, Runaway)
def a_deadline_ends_it(cycle: Cycle, fact: Retry | Runaway) -> object:
    """`if time.monotonic() > deadline: raise TimeoutError`"""
    before = _undecided(cycle, fact)
    tests = (each.condition for each in before if isinstance(each, Branch))
    orderings = (each for each in tests if isinstance(each, Compare) and each.symbol in ("<", "<="))
    has_clock = any(isinstance(each, Mark) and each.role == "clock" for each in before)
    return has_clock and not all(map(repeats.is_about_status, orderings))


@spares(Retry, Runaway)
def other_code_keeps_the_count(cycle: Cycle, fact: Retry | Runaway) -> object:
    """`except OSError:`, `if store.incr(key) > 5: raise`. That asks nothing about the error or the reply."""
    caller = fact.ways[0].caller
    entries = [each.entry for each in cycle.program.cycle]
    usual = [cycle.program.code[node] for node in uses.without_faults(cycle, entries)]
    effects = (each for each in _undecided(cycle, fact) if isinstance(each, Effect) and each not in usual)
    asked = (each for each in effects if each.kind in ("change", "call"))
    return any(all(cycle.program.sees(caller, variable) for variable in each.reads) for each in asked)


@spares(Retry)
def it_sets_what_it_tests(cycle: Cycle, retry: Retry) -> object:
    """`if not self.ranges: raise`, then `self.ranges = False`; or a slot that others free."""
    stores = [each for each in retry.attempt if isinstance(each, Assign)]
    changed = {each.target for each in stores if each.value is not each.target or each in retry.preparations}
    marks = (each.subject for each in retry.attempt if isinstance(each, Mark))
    changed.update(reads(*(part for each in marks for part in getattr(each, "parts", ())[:1])))
    lasting = {
        each for each in retry.tested if any(cycle.program.sees(way.caller, each) for way in retry.ways)
    }
    return lasting & (changed | cycle.flow.shared_integers)


@spares(Retry)
def an_argument_carries_the_count(cycle: Cycle, retry: Retry) -> object:
    """`options.update(left=left - 1)`, where `left` is read from `options`."""
    given = {each for way in retry.ways for each in way.caller.parameters[way.caller.is_method :]}
    stored = (
        each.target for each in retry.preparations if isinstance(each, Assign) and each.value is each.target
    )
    return retry.tested & cycle.flow.made_from(given.intersection(stored))


@spares(Retry)
def it_may_remove_its_cause(cycle: Cycle, retry: Retry) -> object:
    """`except FileNotFoundError: makedirs(folder); return save(path)`, or `hosts.pop()`."""
    effects = [each for each in retry.preparations if isinstance(each, Effect)]
    stores = any(isinstance(each, Assign) and each.target.owner is None for each in retry.preparations)
    has_bad_status = any(repeats.follows_bad_status(cycle, way) for way in retry.ways)
    is_outside, own = has_bad_status or repeats.waits(cycle, retry.ways), [way.call for way in retry.ways]
    handling = (each for each in retry.attempt if isinstance(each, Call) and each.in_handler)
    repairs = any(each not in own for each in handling) or any(map(is_throw, retry.preparations))
    acts = stores or repairs or any(each.kind in ("change", "call") for each in effects)
    reads_on = any(isinstance(each, Effect) and each.takes_item for each in retry.attempt)
    return any(each.takes_item for each in effects) or ((acts or reads_on) and not is_outside)


@spares(Retry)
def the_result_is_not_wanted(_: Cycle, retry: Retry) -> object:
    """`except OSError: raise Failure(self.name)` calls back in only to word its error."""
    return not retry.ways[0].walk.returns(retry.ways[0].afterwards_in_caller)


@spares(MissedEnd)
def nothing_is_swallowed(cycle: Cycle, missed: MissedEnd) -> object:
    """`if i < n: sleep(1)` has no other arm, and `if i == n: break` does what the loop does anyway."""
    (procedure,) = cycle.program.cycle
    targets = (each.target for each in missed.dead if isinstance(each, Assign))
    stores = any(each.kind != "temporary" or each in (procedure.result, procedure.error) for each in targets)
    return not stores and not any(isinstance(each, Effect) and each.may_change for each in missed.dead)


@spares(MissedEnd)
def it_guards_an_index(cycle: Cycle, missed: MissedEnd) -> object:
    """`rows[i] if i < len(rows) else None` is only careful."""
    raises = any(getattr(each, "target", None) is cycle.program.cycle[0].error for each in missed.dead)
    copies = cycle.flow.computed_from(reads(missed.branch.condition))
    return not raises and any(cycle.facts[each].is_index for each in copies)
