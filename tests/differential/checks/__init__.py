"""Hold the linter to what CPython does. Each check takes a `Trial` and yields its disagreements."""

from tests.differential.checks import proofs, relaxation, spelling, verdicts, witnesses
from tests.differential.trial import Disagreement


def internal_errors(trial):
    return (Disagreement("internal error", error) for error in trial.claims.errors)


CHECKS = (
    internal_errors,
    proofs.searched_arms,
    proofs.dead_arms,
    proofs.no_base_case,
    proofs.unreached_limits,
    relaxation.models,
    verdicts.bounds,
    verdicts.depths,
    verdicts.assertions,
    verdicts.limits,
    witnesses.forced,
    witnesses.possible,
    spelling.same_findings,
)


def disagreements(trial, checks=CHECKS):
    """The first of each kind."""
    found = {}
    for check in checks:
        for disagreement in check(trial):
            found.setdefault(disagreement.kind, disagreement)
    return list(found.values())
