"""A witness's entry and inputs reproduce its fault. Arguments that it does not name are drawn at random."""

import re
from itertools import cycle
from random import Random

from tests.differential.runner import RECURSION_LIMIT
from tests.differential.scripts import scripts
from tests.differential.starts import Start, any_start, required_arguments
from tests.differential.trace import Arm
from tests.differential.trial import Disagreement

_SCRIPTS = 7
ATTEMPTS = 400
_NOT_AN_ENDING = ("frames", "steps", "size", "interrupted")


def _witnessed(trial, *codes):
    return [finding for finding in trial.findings(*codes) if finding.evidence.entry]


def witness_runs(trial, evidence, count, frames=RECURSION_LIMIT):
    """A nested function cannot be called from outside, so its witness is looked for from the public ones."""
    functions, dice = trial.functions_named(evidence.entry), Random(0)
    entry = next((each for each in trial.entries if each.line in functions), None)
    for script, public in zip(scripts(count), cycle(trial.public or [entry]), strict=False):
        start = _start(entry, dict(evidence.inputs), dice) if entry else any_start(public, trial.probed, dice)
        yield trial.run(start, script, frames)


def _start(entry, inputs, dice):
    if "len(things)" in inputs:
        inputs["things"] = [0] * inputs.pop("len(things)")
    arguments = {name: inputs.pop(name) for name in entry.parameters if name in inputs}
    return Start(entry, required_arguments(entry, dice) | arguments, inputs)


def forced(trial):
    """From a function of the cycle, no script may avoid the fault. From a caller, one must show it."""
    for finding in _witnessed(trial, "CPV102", "CPV103", "CPV301", "CPV902"):
        trial.tally["forced witnesses"] += 1
        callable_lines = {entry.line for entry in trial.entries} & trial.listed.keys()
        if trial.functions_named(finding.evidence.entry) & callable_lines:
            for run in witness_runs(trial, finding.evidence, _SCRIPTS):
                if run.ending not in _NOT_AN_ENDING and not _shows(finding, run):
                    yield Disagreement(f"{finding.code} is not forced", f"{finding.message}, but {run}")
        yield from _unless_reproduced(trial, finding)


def possible(trial):
    for finding in _witnessed(trial, "CPV302", "CPV304"):
        trial.tally["possible witnesses"] += 1
        yield from _unless_reproduced(trial, finding)


def _unless_reproduced(trial, finding):
    if not any(_shows(finding, run) for run in witness_runs(trial, finding.evidence, ATTEMPTS)):
        evidence = finding.evidence
        detail = f"{finding.message}, but not in {ATTEMPTS} runs of {evidence.entry}{evidence.inputs}"
        yield Disagreement(f"{finding.code} is not reproduced", detail)


def _shows(finding, run):
    match finding.code:
        case "CPV301":
            has_failed = any(Arm(finding.span[1:], False) in each.events for each in run.activations)
            return has_failed and run.error is AssertionError
        case "CPV302":
            return any(_is_out_of_range(finding, each) for each in run.activations)
    return run.is_cut_off


def _is_out_of_range(finding, activation):
    """The counter may leave its range as an argument, or by an assignment."""
    name, way, bound = re.search(r"takes (\S+) (\w+) its declared \w+ of (-?\d+)", finding.message).groups()
    values = [activation.values.get(name), *activation.assigned.get(name, ())]
    return any(
        value < int(bound) if way == "below" else value > int(bound) for value in values if value is not None
    )
