"""Whether a test is meant as a limit on a counter, going by what the code does with the variable.

`if attempt >= 3: raise` and `if width <= 0: raise` look alike when neither variable ever changes. The
first is a broken limit; the second checks a setting. A count starts at 0 or 1 or runs down to about 0,
and is used for little but counting.
"""

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Compare, Const, Variable, reads
from c1pvass_frontend.program.instructions import (
    Assign,
    Branch,
    Effect,
    successors_without_faults,
)
from c1pvass_frontend.relax import Root
from c1pvass_lint.search.values import Value
from c1pvass_lint.study.counters import Counter, changed_inputs
from c1pvass_lint.study.depth import approaches, unchecked_steps
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.starts import NO_LIMIT, known_starts, start_values
from c1pvass_lint.study.study import Study

_SAMPLED_DISTANCES = (3, 4, 5)


def limit_starts(study: Study, counter: Counter, limit: Limit) -> list[Root]:
    """The starts from which a limit should be reached.

    Where none is known, or one means "no limit", typical ones are added.
    """
    if limit.bound is not None and abs(limit.bound) >= NO_LIMIT:
        return []
    roots, is_off = [], False
    for start in known_starts(study, counter):
        value = start.values[counter.holders[start.procedure]]
        if not isinstance(value, int) or abs(value) >= NO_LIMIT:
            is_off = True
            continue
        is_off = is_off or (limit.is_floor and value <= 0)
        if not limit.stops(value):
            roots.append(Root(start.procedure, value))
    if limit.is_floor and (is_off or not roots):
        roots += [Root(limit.procedure, (limit.bound or 0) + each) for each in _SAMPLED_DISTANCES]
    elif (is_off or not roots) and not limit.stops(0):
        roots.append(Root(limit.procedure, 0))
    return list(dict.fromkeys(roots))


def is_meant_as_limit(study: Study, counter: Counter, limit: Limit) -> bool:
    starts = _first_values(study, counter)
    if not counter.is_stepped:
        if counter.variable.kind == "length" and limit.is_floor:
            return False  # It skips empty work. If nothing else ends the recursion, CPV102 shows that.
        if len(study.paths[limit.procedure].gaps[limit.node]) > 1:
            return False  # It is the threshold for something that differs from path to path.
        looks_right = _is_budget if limit.is_floor else _is_count
        return looks_right(study, counter, limit, starts) and not _is_a_setting(study, counter)
    if not any(step.change for step in counter.steps):
        return True  # The step is cancelled, or goes astray.
    if limit.direction and any(approaches(step, limit) for step in counter.steps):
        return True
    # It is stepped away from the test, or over it. But a check for nonsense is never reached either.
    if not limit.is_total:
        return False
    if not limit.is_floor:
        return _are_low(starts)
    if not any(step.change > 0 for step in counter.steps):
        return bool(starts) and _are_high(starts)
    is_zero = limit.bound is not None and limit.bound >= 0
    return not limit.validates and (_are_high(starts) if starts else is_zero and limit.fault is not None)


def _first_values(study: Study, counter: Counter) -> list[Value]:
    """In place of `None`, the number that the function itself fills in, if it does."""
    starts = start_values(study, counter)
    own = (
        each.value
        for _, each in study.program.find(Assign, *study.program.cycle)
        if each.target in counter.copies
    )
    filled: list[Value] = [each.value for each in own if isinstance(each, Const) and type(each.value) is int]
    return [value for start in starts for value in (filled if start is None and filled else [start])]


def _are_low(starts: list[Value]) -> bool:
    return bool(starts) and all(value in (0, 1) for value in starts)


def _are_high(starts: list[Value]) -> bool:
    return all(isinstance(value, int) and value >= 2 for value in starts)


def _is_count(study: Study, counter: Counter, limit: Limit, starts: list[Value]) -> bool:
    """For a variable that is never stepped, and is tested against a ceiling."""
    if limit.bound is not None and limit.bound < 2:
        return False  # A switch.
    if not starts:
        follows_failure = _follows_failure(study, limit) and not _moves_through_data(study, counter)
        is_plain = not limit.validates and limit.bound is not None and not is_used(study, counter.copies)
        return not counter.is_shared and (is_plain or follows_failure)
    is_cursor = study.program.facts[counter.variable].is_index and not _moves_through_data(study, counter)
    is_ceiling = not limit.validates and (limit.direction > 0 or is_cursor)
    return _are_low(starts) and (is_ceiling or not is_used(study, counter.copies))


def _follows_failure(study: Study, limit: Limit) -> bool:
    """Whether the test is only made in an exception handler."""
    code = study.program.code
    ordinary = graphs.reachable([limit.procedure.entry], lambda node: successors_without_faults(code[node]))
    return limit.node not in ordinary


def _moves_through_data(study: Study, counter: Counter) -> bool:
    """Whether the calls change their input at all, which is less than going down into it."""
    return study.program.consumes_input or any(
        changed_inputs(study.flow, each, counter) for each in counter.steps
    )


def _is_budget(study: Study, counter: Counter, limit: Limit, starts: list[Value]) -> bool:
    """For a variable that is never stepped, and is tested against a floor."""
    if limit.bound not in (-1, 0, 1) or is_used(study, counter.copies) or len(_constants(study, counter)) > 1:
        return False
    if counter.is_shared:
        return bool(starts) and _are_high(starts) and limit.fault is not None and not limit.validates
    if not starts and limit.fault and limit.fault.kind == "assert":
        return False  # A precondition.
    if (
        not starts
        and not limit.direction
        and not any("self" in each.call.same_objects for each in counter.steps)
    ):
        return False  # A wrapper that skips empty work, and hands the rest to another object.
    effects = study.program.find(Effect, *study.program.cycle)
    is_mentioned = any(effect.reads & counter.copies for _, effect in effects)
    return (_are_high(starts) or None in starts or -1 in starts) and not (limit.validates and is_mentioned)


def _is_a_setting(study: Study, counter: Counter) -> bool:
    """Whether it is the limit of another counter, picks from the data, or is compared with the data."""
    limits = [limit for other in study.counters if other.is_stepped for limit in other.limits]
    if any(limit.others & counter.copies for limit in limits) or (limits and not study.once(unchecked_steps)):
        return True
    if study.program.facts[counter.variable].is_index and _moves_through_data(study, counter):
        return True
    return any(
        read & counter.copies and (read & study.changing or (branch.role != "test" and node in paths.gaps))
        for procedure, paths in study.paths.items()
        for node, branch in study.program.find(Branch, procedure)
        for read in [reads(branch.condition)]
    )


def is_used(study: Study, variables: frozenset[Variable]) -> bool:
    """Whether their value goes into a result, or into an operation other than a message."""
    program, derived = study.program, study.flow.made_from(variables)
    effects = (effect for _, effect in program.find(Effect, *program.cycle))
    return any(each.result in derived for each in program.cycle) or any(
        each.decisive & derived for each in effects
    )


def _constants(study: Study, counter: Counter) -> set[object]:
    """The numbers that it is compared with. A level of verbosity has several."""
    tests = (branch.condition for _, branch in study.program.find(Branch, *study.program.cycle))
    own = (each for each in tests if isinstance(each, Compare) and reads(each) & counter.copies)
    sides = (side for each in own for side in (each.left, each.right))
    return {side.value for side in sides if isinstance(side, Const) and side.value not in (None, -1)}
