"""Hold the linter to what CPython does. Each check takes a `Trial` and yields its disagreements."""

import re

from tests.differential.checks import loops, proofs, relaxation, spelling, verdicts, witnesses
from tests.differential.trial import Disagreement


def internal_errors(trial):
    return (Disagreement("internal error", error) for error in trial.report.errors)


def temporaries(trial):
    """The lowering calls its own variables `t1`, `t2` and so on. No program does."""
    for text in map(repr, (*trial.report.findings, *trial.report.verdicts)):
        if re.search(r"\bt\d+\b", text):
            yield Disagreement("a temporary is named", text)


PUBLIC_CHECKS = (
    internal_errors,
    temporaries,
    verdicts.bounds,
    verdicts.depths,
    verdicts.formulas,
    verdicts.assertions,
    verdicts.limits,
    verdicts.endings,
    verdicts.never,
    proofs.dead_arms,
    proofs.no_base_case,
    proofs.unreached_limits,
    loops.unreached_limits,
    loops.standstills,
    loops.last_attempts,
    witnesses.forced,
    witnesses.possible,
)
"""These read only findings and verdicts, and suit any program."""

COUNTER_CHECKS = (*PUBLIC_CHECKS, proofs.searched_arms, relaxation.models, spelling.same_findings)
"""For one file, in which every call is in plain sight."""


def disagreements(trial, checks=COUNTER_CHECKS):
    """The first of each kind."""
    found = {}
    for check in checks:
        for disagreement in check(trial):
            found.setdefault(disagreement.kind, disagreement)
    return list(found.values())
