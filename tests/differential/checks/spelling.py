"""Findings do not depend on how a program is spelt."""

from functools import cache

from tests.differential.report import report_on
from tests.differential.rewrites import REWRITES, rewritten
from tests.differential.trial import Disagreement

_USES_NAMES = "CPV303"
_OUT_OF_BUDGET = "CPV903"
"""A longer spelling takes more steps."""


def same_findings(trial):
    """All the rewrites are made at once. Only if that changes the findings is each tried alone."""
    trial.tally["rewritten programs"] += 1
    if together := _difference(trial, list(REWRITES)):
        alone = [(name, detail) for name in REWRITES if (detail := _difference(trial, [name]))]
        for name, detail in alone or [("all rewrites", together)]:
            yield Disagreement(f"findings change with {name}", detail)


def _difference(trial, names):
    text, origins = rewritten(trial.source, names)
    analysis = report_on(text, verdicts=False)
    before = {(each.code, each.span.line) for each in trial.report.findings if each.code != _OUT_OF_BUDGET}
    after = {
        (each.code, origins[each.span.line, each.span.column])
        for each in analysis.findings
        if each.code != _OUT_OF_BUDGET
    }
    if "renaming" in names and any(code == _USES_NAMES for code, _ in before):
        # That finding may go, and so make way for one with a higher code.
        before, after = ({each for each in side if each[0] < _USES_NAMES} for side in (before, after))
    if analysis.errors != () and not trial.report.errors:
        return f"internal error {analysis.errors}"
    return f"{sorted(before)} become {sorted(after)}" if before != after else None


def same_as_plain(trial):
    """Other start values, steps, limits and helpers leave the outcome as it is for the plainest spelling."""
    if trial.plain is None:
        return
    trial.tally["respelt programs"] += 1
    plain, respelt = _plain_outcome(trial.plain), _outcome(trial.report)
    for aspect in plain:
        if plain[aspect] != respelt[aspect]:
            yield Disagreement(f"respelling changes {aspect}", f"{plain[aspect]} becomes {respelt[aspect]}")


@cache
def _plain_outcome(source):
    return _outcome(report_on(source))


def _outcome(report):
    checks = [check for verdict in report.verdicts for check in verdict.checks if check.kind == "limit"]
    return {
        "the findings": sorted({each.code for each in report.findings}),
        "what ends it": sorted({each.ends for each in report.verdicts}),
        "the limit's verdict": sorted({each.verdict for each in checks}),
        "whether a depth is proved": any(each.depth for each in report.verdicts),
    }
