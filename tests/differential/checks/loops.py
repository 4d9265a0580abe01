"""What CPV501 to CPV503 say of a loop is what its runs do."""

import ast
from itertools import chain
from random import Random

from tests.differential.checks.proofs import default_runs, goes_both_ways, is_excepted
from tests.differential.checks.witnesses import ATTEMPTS
from tests.differential.scripts import Script
from tests.differential.starts import any_start, stated_start
from tests.differential.trial import Disagreement

STUCK = 25
"""A loop that has gone round this often when its run is stopped is taken to be endless."""


def _while_around(trial, span):
    """The line of the innermost, if there is one."""
    loops = (node for node in ast.walk(trial.probed.tree) if isinstance(node, ast.While))
    return max((node.lineno for node in loops if node.lineno <= span.line <= node.end_lineno), default=None)


def stays(run):
    return [stay for each in run.activations for stay in each.stays]


def unreached_limits(trial):
    """In one run of the loop, the test goes the same way every time."""
    for finding in trial.findings("CPV501"):
        trial.tally["unreached limits of loops"] += 1
        test = next((note.span for note in finding.related if "limit" in note.message), finding.span)
        if (loop := _while_around(trial, test)) is None:
            yield Disagreement("CPV501 is about a loop that ends", finding.message)
        for run in default_runs(trial):
            covered = (
                stay for each in run.activations if not is_excepted(finding, each) for stay in each.stays
            )
            if any(stay.line == loop and goes_both_ways(test, stay.atoms) for stay in covered):
                yield Disagreement("CPV501 limit fires", f"{finding.message}, but {run}")


def standstills(trial):
    """The loop sticks while unknown conditions go either way at random, so none of them keeps it going."""
    for finding in trial.findings("CPV502"):
        trial.tally["loops that stand still"] += 1
        loop, is_entered = _while_around(trial, finding.span), False
        for run in chain(trial.runs, _random_runs(trial, trial.function_of(finding))):
            rounds = [stay.rounds for stay in stays(run) if stay.line == loop]
            is_entered = is_entered or bool(rounds)
            is_random = 0 < run.script.bias < 1 and not run.script.is_steady
            if is_random and run.is_cut_off and rounds and rounds[-1] >= STUCK:
                break
        else:
            if is_entered or loop is None:
                yield Disagreement("CPV502 is not reproduced", finding.message)


def _random_runs(trial, function):
    dice, own = Random(3), [each for each in trial.entries if each.line == function]
    for seed in range(5 * ATTEMPTS):
        entry = dice.choice(own if own and dice.random() < 0.7 else trial.entries)
        start = any_start(entry, trial.probed, dice) if seed % 2 else stated_start(entry, dice)
        bias, failures = dice.choice([0.25, 0.5, 0.75]), dice.choice([0, 0, 0.1, 0.4])
        script = Script(seed, bias, failures, has_long_lists=dice.random() < 0.3)
        yield trial.run(start, script._replace(recovers_after=dice.choice([None, 3, 10])))


def last_attempts(trial):
    """A test with a dead branch goes the same way in every run."""
    for finding in trial.findings("CPV503"):
        trial.tally["last attempts that are never seen"] += 1
        atoms = set()
        for run in trial.stated_runs:
            atoms.update(*(each.atoms for each in run.activations))
            if goes_both_ways(finding.span, atoms):
                yield Disagreement("CPV503 branch runs", f"{finding.message}, but {run}")
                break
