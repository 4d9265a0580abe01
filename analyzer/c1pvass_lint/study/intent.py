"""Whether a test is meant as a limit on a counter, going by what the code does with the variable.

`if attempt >= 3: raise` and `if width <= 0: raise` look alike when neither variable ever changes. The
first is a broken limit; the second checks a setting. Counts start at 0 or 1 or run down to 0, and are
used for nothing but counting.
"""

from c1pvass_frontend.program.expressions import Compare, Const, reads
from c1pvass_frontend.program.instructions import Branch, Effect
from c1pvass_frontend.relax import Root
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.starts import NO_LIMIT, known_starts
from c1pvass_lint.study.study import Study

_SAMPLED_DISTANCES = (3, 4, 5)


def limit_starts(study: Study, counter: Counter, limit: Limit) -> list[Root]:
    """The starts from which a limit should be reached. Where none is known, or it is "no limit", typical ones."""
    bound, roots, is_off = limit.bound, [], False
    if bound is not None and abs(bound) >= NO_LIMIT:
        return []
    counts_down = limit.direction < 0 or (not limit.direction and bound is not None and bound <= 1)
    for start in known_starts(study, counter):
        value = start.values[counter.holders[start.procedure]]
        if not isinstance(value, int) or abs(value) >= NO_LIMIT or (counts_down and value <= 0):
            is_off = True
        if isinstance(value, int) and abs(value) < NO_LIMIT and not _stops(limit, value):
            roots.append(Root(start.procedure, value))
    if roots and not is_off:
        return list(dict.fromkeys(roots))
    if counts_down:
        roots += [Root(limit.procedure, (bound or 0) + distance) for distance in _SAMPLED_DISTANCES]
    elif not _stops(limit, 0):
        roots.append(Root(limit.procedure, 0))
    return list(dict.fromkeys(roots))


def _stops(limit: Limit, value: int) -> bool:
    bound = limit.bound
    return bound is not None and (value == bound or (value - bound) * limit.direction > 0)


def is_meant_as_limit(study: Study, counter: Counter, limit: Limit, roots: list[Root]) -> bool:
    if counter.is_stepped and (
        not any(step.change for step in counter.steps)
        or any(approaches(step, limit) and limit.direction for step in counter.steps)
    ):
        return not (
            limit.validates
            and _is_below(limit)
            and _is_used(study, counter)
            and not any(step.advances for step in counter.steps)
        )
    known = [start.values[counter.holders[start.procedure]] for start in known_starts(study, counter)]
    starts_low = bool(known) and all(value in (0, 1) for value in known)
    starts_high = all(isinstance(value, int) and value >= 2 for value in known)
    if counter.is_stepped:
        return _is_meant_though_passed(counter, limit, roots, starts_low, starts_high and bool(known))
    if (
        study.program.facts[counter.variable].is_index
        or _has_other_limit(study, counter)
        or _steers_otherwise(study, counter)
    ):
        return False
    if _is_below(limit):
        is_mentioned = any(
            each.reads & counter.copies for _, each in study.program.find(Effect, *study.program.cycle)
        )
        is_a_budget = (
            limit.bound in (-1, 0, 1)
            and (starts_high or None in known)
            and not counter.is_shared
            or _is_shared_budget(counter, limit, known)
        )
        return (
            is_a_budget
            and not _is_used(study, counter)
            and not (limit.validates and is_mentioned)
            and len(_constants(study, counter)) <= 1
        )
    is_far = limit.bound is None or limit.bound >= 2
    is_plain = limit.direction > 0 and not limit.validates
    return (
        is_far
        and (
            starts_low
            or (
                not known
                and not counter.is_shared
                and limit.bound is not None
                and not limit.validates
                and not _is_used(study, counter)
            )
        )
        and (is_plain or not _is_used(study, counter))
    )


def _is_shared_budget(counter: Counter, limit: Limit, known: list[object]) -> bool:
    return (
        counter.is_shared
        and limit.bound in (-1, 0)
        and limit.fault is not None
        and not limit.validates
        and bool(known)
        and all(isinstance(value, int) and value >= 2 for value in known)
    )


def _is_below(limit: Limit) -> bool:
    return limit.direction < 0 or (not limit.direction and limit.bound is not None and limit.bound <= 1)


def _is_meant_though_passed(
    counter: Counter, limit: Limit, roots: list[Root], starts_low: bool, starts_high: bool
) -> bool:
    """For a counter that is stepped away from the test, or over it. A check for nonsense is never reached either."""
    if not limit.is_total:
        return False
    if not _is_below(limit):
        return starts_low
    rises = any(step.change > 0 for step in counter.steps)
    if not rises:
        return all(root.start is not None and root.start > 0 for root in roots)
    return (
        not limit.validates
        and limit.bound is not None
        and (starts_high or (limit.bound >= 0 and limit.fault is not None and not starts_low))
    )


def _has_other_limit(study: Study, counter: Counter) -> bool:
    """Another counter does the counting, so this variable is its limit or a setting."""
    others = (each for each in study.counters if each is not counter and each.is_stepped)
    return any(approaches(step, limit) for each in others for limit in each.limits for step in each.steps)


def _steers_otherwise(study: Study, counter: Counter) -> bool:
    """Whether it is compared with the data, or bounds a loop."""
    for procedure, paths in study.paths.items():
        for node, branch in study.program.find(Branch, procedure):
            read = reads(branch.condition)
            is_plain = node in paths.gaps or (
                isinstance(branch.condition, Compare) and branch.condition.symbol == "is"
            )
            if (
                read & counter.copies
                and node in paths.states
                and (read & study.changing or (branch.role != "test" and is_plain))
            ):
                return True
    return False


def _is_used(study: Study, counter: Counter) -> bool:
    """Whether its value goes into a result, or into an operation other than a message."""
    program, derived = study.program, study.flow.made_from(counter.copies)
    effects = (effect for _, effect in program.find(Effect, *program.cycle))
    return any(each.result in derived for each in program.cycle) or any(
        each.decisive & derived for each in effects
    )


def _constants(study: Study, counter: Counter) -> set[object]:
    """The numbers that it is compared with. A level of verbosity has several."""
    tests = (branch.condition for _, branch in study.program.find(Branch, *study.program.cycle))
    pairs = (
        (each.left, each.right)
        for each in tests
        if isinstance(each, Compare) and reads(each) & counter.copies
    )
    return {
        side.value
        for pair in pairs
        for side in pair
        if isinstance(side, Const) and side.value not in (None, -1)
    }
