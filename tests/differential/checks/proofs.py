"""What a finding or the exact search says can never happen, does not."""

import re

from tests.differential.trace import Arm
from tests.differential.trial import Disagreement

_NUMBER = r"(-?\d+)"
_CLAIMED_VALUES = {
    rf"stays at {_NUMBER}": lambda value, only: value == only,
    rf"stays between {_NUMBER} and {_NUMBER}": lambda value, low, high: low <= value <= high,
    rf"never falls below {_NUMBER}": lambda value, low: value >= low,
    rf"never rises above {_NUMBER}": lambda value, high: value <= high,
    rf"goes {_NUMBER}, {_NUMBER},": lambda value, a, b: (value - a) % (b - a) == 0 <= (value - a) // (b - a),
}


def arms_taken(claims, activations):
    """Each arm that the counter program must have, and for a helper's the line that calls the helper."""
    for activation in activations:
        if activation.function in claims.functions:
            yield from ((arm, None) for arm in activation.arms)
        else:
            arms = ((arm, activation.called_from) for arm in activation.arms)
            yield from (each for each in arms if each in claims.inlined)


def searched_arms(trial):
    if (reached := trial.claims.searched) is not None:
        trial.tally["exhaustive searches"] += 1
        for run in trial.runs:
            for arm, _ in set(arms_taken(trial.claims, run.activations)) - reached:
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
        function = trial.claims.function_named(finding.function)
        for run in (run for run in trial.runs if not run.script.is_hostile):
            if any(each.function == function and each.returned for each in run.activations):
                yield Disagreement("CPV101 returns", f"{finding.message}, but {run}")


def unreached_limits(trial):
    for finding in trial.findings("CPV201"):
        if "starts afresh" in finding.message:
            yield from _unless_one_sided(trial, finding)
            continue
        limit = trial.claims.limit_of(finding)

        def is_start(activation, limit=limit):
            value = activation.values.get(limit.holders.get(activation.function))
            return (activation.function, value) in limit.starts

        below = [
            (run, each)
            for run in trial.runs
            for root in trial.outermost(run, is_start)
            for each in root.family()
        ]
        trial.tally["unreached limits"] += bool(below)
        for run, activation in below:
            value = activation.values.get(limit.variable) if activation.function == limit.function else None
            if limit.stop in activation.atoms:
                yield Disagreement("CPV201 limit fires", f"{finding.message}, but {run}")
            elif value is not None and not _is_as_claimed(finding.message, value):
                yield Disagreement("CPV201 values differ", f"{finding.message}, but it is {value} in {run}")


def _unless_one_sided(trial, finding):
    """A test that sees the same values in every call goes the same way all through a recursion."""
    span = finding.related[0].span
    both = {((span.line, span.column), side) for side in (True, False)}
    for run in trial.runs:
        for root in trial.outermost(run, lambda activation: not both.isdisjoint(activation.atoms)):
            if both <= {atom for each in root.family() for atom in each.atoms}:
                yield Disagreement("CPV201 limit fires", f"{finding.message}, but {run}")


def _is_as_claimed(message, value):
    matches = ((re.search(words, message), holds) for words, holds in _CLAIMED_VALUES.items())
    return all(holds(value, *map(int, match.groups())) for match, holds in matches if match)
