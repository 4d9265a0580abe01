"""What a verdict says holds, does, on every run from the starts that it states."""

from tests.differential.runner import DEEP
from tests.differential.trace import Arm
from tests.differential.trial import Disagreement


def _covered(trial):
    """A caller that only passes on what it is given is not analysed, so no verdict names its starts."""
    return [run for run in trial.stated_runs if run.start.entry.line in trial.claims.functions]


def bounds(trial):
    for verdict in trial.claims.verdicts:
        for counter in verdict.counters:
            trial.tally["bounds"] += (counter.lowest is not None) + (counter.highest is not None)
            for run in _covered(trial):
                for activation in run.activations:
                    value = activation.values.get(counter.name)
                    if activation.function == verdict.span.line and value is not None:
                        is_below = counter.lowest is not None and value < counter.lowest
                        if is_below or (counter.highest is not None and value > counter.highest):
                            yield Disagreement("bound is passed", f"{counter}, but it is {value} in {run}")


def depths(trial):
    for greatest in {verdict.greatest_depth for verdict in trial.claims.verdicts} - {None}:
        trial.tally["greatest depths"] += 1
        for run in _covered(trial):
            frames = {None: 0}
            for each in run.activations:
                frames[each] = frames[each.parent] + (each.function in trial.claims.cycle)
            if max(frames.values()) > greatest:
                yield Disagreement("depth is passed", f"{max(frames.values())} is over {greatest} in {run}")


def _holding(trial, kind):
    checks = (check for verdict in trial.claims.verdicts for check in verdict.checks)
    return [check for check in checks if check.kind == kind and check.verdict == "holds"]


def assertions(trial):
    for check in _holding(trial, "assertion"):
        trial.tally["assertions that hold"] += 1
        for run in _covered(trial):
            if any(Arm(check.span[1:], False) in each.events for each in run.activations):
                yield Disagreement("assertion fails", f"{check.text} is said to hold, but {run}")


def limits(trial):
    if holding := _holding(trial, "limit"):
        trial.tally["limits that hold"] += len(holding)
        for run in _covered(trial):
            if run.ending == "frames" and trial.run(run.start, run.script, DEEP).ending == "frames":
                yield Disagreement("limit does not hold", f"{holding[0].text} is said to hold, but {run}")
                return
