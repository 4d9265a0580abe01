"""What a finding or the exact search says can never happen, does not."""

import re
from contextlib import suppress

from tests.differential.formulas import evaluate
from tests.differential.starts import REQUIRED
from tests.differential.trace import Arm
from tests.differential.trial import Disagreement

_NUMBER = r"(-?\d+)"
_SUBJECT = re.compile(r": (?P<variable>\S+) .* in (?P<function>\S+)\(\)")
_PROVISO = re.compile(r"never reached unless (?!it )(.+?): ")
_CLAIMED_VALUES = {
    rf"stays at {_NUMBER}": lambda value, only: value == only,
    rf"stays between {_NUMBER} and {_NUMBER}": lambda value, low, high: low <= value <= high,
    rf"never falls below {_NUMBER}": lambda value, low: value >= low,
    rf"never rises above {_NUMBER}": lambda value, high: value <= high,
    rf"goes {_NUMBER}, {_NUMBER},": lambda value, a, b: (value - a) % (b - a) == 0 <= (value - a) // (b - a),
}


def arms_taken(insides, activations):
    """Each arm that the counter program must have, and for a helper's the line that calls the helper."""
    for activation in activations:
        if activation.function in insides.functions:
            yield from ((arm, None) for arm in activation.arms)
        else:
            arms = ((arm, activation.called_from) for arm in activation.arms)
            yield from (each for each in arms if each in insides.inlined)


def searched_arms(trial):
    if trial.insides and (reached := trial.insides.searched) is not None:
        trial.tally["exhaustive searches"] += 1
        for run in trial.runs:
            for arm, _ in set(arms_taken(trial.insides, run.activations)) - reached:
                yield Disagreement("search misses an arm", f"{arm} is taken by {run}")


def dead_arms(trial):
    for finding in trial.findings("CPV301", "CPV401"):
        if finding.evidence.kind != "witness":
            trial.tally["dead arms"] += 1
            dead = Arm(finding.span[1:], side="is always true" not in finding.message)
            for run in trial.runs:
                if any(dead in each.events for each in run.activations):
                    yield Disagreement(f"{finding.code} arm runs", f"{finding.message}, but {run}")


def no_base_case(trial):
    for finding in trial.findings("CPV101"):
        trial.tally["functions that never return"] += 1
        function = trial.function_of(finding)
        for run in (run for run in trial.runs if not run.script.is_hostile):
            if any(each.function == function and each.returned for each in run.activations):
                yield Disagreement("CPV101 returns", f"{finding.message}, but {run}")


def unreached_limits(trial):
    """From its start, a test that is never reached goes the same way all through a recursion."""
    for finding in trial.findings("CPV201"):
        limit = finding.related[0].span
        roots = _stated_roots(trial, finding)
        trial.tally["unreached limits"] += bool(roots)
        for run, root in roots:
            family = root.family()
            fires = goes_both_ways(limit, set().union(*(each.atoms for each in family)))
            if (
                fires
                and not _starts_past(limit, run)
                and not any(is_excepted(finding, each) for each in family)
            ):
                yield Disagreement("CPV201 limit fires", f"{finding.message}, but {run}")
            for value in _values_spoken_of(trial, finding, family):
                if not _is_as_claimed(finding.message, value):
                    detail = f"{finding.message}, but it is {value} in {run}"
                    yield Disagreement("CPV201 values differ", detail)


def is_excepted(finding, activation):
    """Whether a call has the values that the message excepts, as in "unless len(things) <= 1"."""
    proviso = _PROVISO.search(finding.message)
    with suppress(NameError):
        return bool(proviso) and evaluate(proviso[1], activation.in_sight)
    return False


def _starts_past(limit, run):
    """An argument may be beyond the limit, so that the first test stops and later ones do not."""
    place = limit.line, limit.column
    tests = [(side, each) for each in run.activations for where, side in each.atoms if where == place]
    first = tests[0][0]
    return bool(run.start.arguments) and not any(each.calls for side, each in tests if side == first)


def _stated_roots(trial, finding):
    """A counter with a default starts there, though another function of its cycle may pass it anything."""
    function, name = trial.function_of(finding), _SUBJECT.search(finding.message)["function"]
    return [
        (run, root)
        for run, root in (trial.covered(default_runs(trial), function) if function in trial.listed else ())
        if root.parent or not run.start.arguments or trial.names.get(root.function, "").endswith(name)
    ]


def _values_spoken_of(trial, finding, activations):
    variable, name = _SUBJECT.search(finding.message).groups()
    there = (each for each in activations if f".{trial.names.get(each.function)}".endswith(f".{name}"))
    return {each.values[variable] for each in there if variable in each.values}


def default_runs(trial):
    """The runs that leave every default alone. A limit that is switched on may be as low as 0 or 1."""
    return [
        run
        for run in trial.stated_runs
        if all(run.start.entry.parameters[name] is REQUIRED for name in run.start.arguments)
    ]


def goes_both_ways(test, atoms):
    return all(((test.line, test.column), side) in atoms for side in (True, False))


def _is_as_claimed(message, value):
    matches = ((re.search(words, message), holds) for words, holds in _CLAIMED_VALUES.items())
    return all(holds(value, *map(int, match.groups())) for match, holds in matches if match)
