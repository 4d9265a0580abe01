"""What a verdict says holds, does, on every run from the starts that it states.

A verdict or a check that has an `unless` claims nothing.
"""

from collections import Counter
from itertools import chain, cycle
from random import Random

from tests.differential.checks.witnesses import ATTEMPTS, witness_runs
from tests.differential.formulas import evaluate
from tests.differential.runner import DEEP
from tests.differential.scripts import scripts
from tests.differential.starts import any_start
from tests.differential.trace import Arm
from tests.differential.trial import Disagreement

_ENDLESS = 30
"""A function that has this many of the frames of an endless run is a cause of it."""


def _claims(trial):
    """Each verdict, with the outermost calls that it covers."""
    for function, verdict in trial.listed.items():
        if not verdict.unless:
            yield verdict, trial.covered(trial.stated_runs, function)


def bounds(trial):
    for verdict, roots in _claims(trial):
        for counter in verdict.counters:
            trial.tally["bounds"] += (counter.lowest is not None) + (counter.highest is not None)
            for run, root in roots:
                for activation in root.family():
                    value = activation.values.get(counter.name)
                    if activation.function == verdict.span.line and value is not None:
                        is_below = counter.lowest is not None and value < counter.lowest
                        if is_below or (counter.highest is not None and value > counter.highest):
                            yield Disagreement("bound is passed", f"{counter}, but it is {value} in {run}")


def _most_frames(root, functions):
    frames = {root.parent: 0}
    for each in root.family():
        frames[each] = frames[each.parent] + (each.function in functions)
    return max(frames.values())


def depths(trial):
    for verdict, roots in _claims(trial):
        if (greatest := verdict.greatest_depth) is not None:
            trial.tally["greatest depths"] += 1
            functions = trial.cycle_of(verdict.span.line)
            for run, root in roots:
                if (frames := _most_frames(root, functions)) > greatest:
                    yield Disagreement("depth is passed", f"{frames} is over {greatest} in {run}")


def formulas(trial):
    for verdict, roots in _claims(trial):
        if formula := verdict.depth:
            trial.tally["depth formulas"] += 1
            functions = trial.cycle_of(verdict.span.line)
            for run, root in roots:
                if root.function == verdict.span.line:
                    yield from _unless_within(formula, _most_frames(root, functions), run, root)


def _unless_within(formula, frames, run, root):
    try:
        bound = evaluate(formula, root.in_sight)
    except NameError as error:
        if error.name not in root.unset:
            yield Disagreement("depth formula has no value", f"{formula}: {error}, in {run}")
    else:
        if frames > bound:
            yield Disagreement("depth formula is passed", f"{frames} is over {formula} = {bound} in {run}")


def _checks(trial, kind):
    for function, verdict in trial.listed.items():
        for check in verdict.checks:
            if check.kind == kind and check.verdict == "holds" and not check.unless:
                yield function, check


def assertions(trial):
    for function, check in _checks(trial, "assertion"):
        trial.tally["assertions that hold"] += 1
        for run in {id(run): run for run, _ in trial.covered(trial.stated_runs, function)}.values():
            if any(Arm(check.span[1:], False) in each.events for each in run.activations):
                yield Disagreement("assertion fails", f"{check.text} is said to hold, but {run}")


def _last_stack(run):
    """How many frames each function has when a run is stopped."""
    frames, activation = Counter(), run.activations[-1] if run.activations else None
    while activation:
        frames[activation.function] += 1
        activation = activation.parent
    return frames


def _endless_run(trial, function):
    for run, _ in trial.covered(trial.stated_runs, function):
        if run.ending == "frames" and _last_stack(run)[function] > 1:
            longer = trial.run(run.start, run.script, DEEP)
            if longer.ending == "frames" and _last_stack(longer)[function] >= _ENDLESS:
                return longer
    return None


def limits(trial):
    for function, check in _checks(trial, "limit"):
        trial.tally["limits that hold"] += 1
        if run := _endless_run(trial, function):
            yield Disagreement("limit does not hold", f"{check.text} is said to hold, but {run}")


def endings(trial):
    """All data is finite and has no cycles, but for an object's `peers`. Keys come from a small range."""
    proofs = ("counted", "visited") if "peers" in trial.source else ("counted", "visited", "data")
    for verdict, _ in _claims(trial):
        if (ends := verdict.ends) in proofs:
            trial.tally[f"functions that end, as {ends}"] += 1
            if run := _endless_run(trial, verdict.span.line):
                yield Disagreement(f"{ends} does not end", f"{verdict.name} is said to end, but {run}")


def never(trial):
    """Some start of the cycle does not end. A cycle that no run gets into shows nothing."""
    functions = {line for line, each in trial.listed.items() if each.ends == "never"}
    if not functions:
        return
    trial.tally["cycles that never end"] += 1
    is_entered = False
    for run in chain(trial.runs, _further_runs(trial)):
        if any(each.function in functions for each in run.activations):
            is_entered = True
            if run.is_cut_off:
                return
    if is_entered:
        yield Disagreement("never is not reproduced", f"every run ends on lines {sorted(functions)}")


def _further_runs(trial):
    for finding in trial.report.findings:
        if finding.evidence and finding.evidence.entry:
            yield from witness_runs(trial, finding.evidence, 10)
    dice = Random(2)
    for entry, script in zip(cycle(trial.entries), scripts(ATTEMPTS)):
        yield trial.run(any_start(entry, trial.probed, dice), script)
