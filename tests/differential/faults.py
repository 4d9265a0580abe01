"""Whether a program is faulty, going only by what CPython does with it."""

from tests.differential.checks.loops import STUCK, stays
from tests.differential.scripts import scripts

RUNS_AWAY = "runs away under every script"
BREAKS_ASSERTION = "fails an assertion in a recursive call under every script"
MAY_RUN_AWAY = "runs away under some scripts only"
NONE_SEEN = "none of these"

KINDS = (RUNS_AWAY, BREAKS_ASSERTION, MAY_RUN_AWAY, NONE_SEEN)
TRULY_FAULTY = (RUNS_AWAY, BREAKS_ASSERTION)

_SCRIPTS = 12


def fault_of(trial):
    """The first of `KINDS` that some stated start shows."""
    for kind, shows in ((RUNS_AWAY, _runs_away), (BREAKS_ASSERTION, _breaks_assertion)):
        suspects = {str(run.start): run.start for run in trial.stated_runs if shows(run)}
        for start in suspects.values():
            runs = (trial.run(start, script) for script in scripts(_SCRIPTS))
            if all(run.ending == "interrupted" or shows(run) for run in runs):
                return kind
    return MAY_RUN_AWAY if any(_runs_away(run) for run in trial.stated_runs) else NONE_SEEN


def _runs_away(run):
    return run.ending == "frames" or (run.is_cut_off and any(stay.rounds >= STUCK for stay in stays(run)))


def _breaks_assertion(run):
    """An assertion that fails before any function has called itself is a precondition."""
    failed = [each.function for each in run.activations if each.error is AssertionError]
    return run.error is AssertionError and len(set(failed)) < len(failed)
