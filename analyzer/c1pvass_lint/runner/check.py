"""Checks one file. The command, the plugins and the API all come through here, which is why they agree."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import Source, UnreadableSource, read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.findings import Finding
from c1pvass_lint.options import Options
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.runner.crashes import describe_crash
from c1pvass_lint.verdicts import FunctionVerdict

UNREADABLE_FILE = "CPV001"


class Outcome(NamedTuple):
    """What came of checking one file, or many."""

    findings: tuple[Finding, ...] = ()
    verdicts: tuple[FunctionVerdict, ...] = ()
    errors: tuple[str, ...] = ()
    """What kept the check from being complete, other than the state of the file itself."""

    @classmethod
    def merged(cls, outcomes: Iterable[Self]) -> Self:
        """One outcome, sorted so that it does not depend on which file was finished first."""
        parts = list(outcomes)
        findings = (finding for part in parts for finding in part.findings)
        verdicts = (verdict for part in parts for verdict in part.verdicts)
        return cls(
            tuple(sorted(findings, key=_reading_order)),
            tuple(sorted(verdicts, key=lambda verdict: verdict.span)),
            tuple(sorted({error for part in parts for error in part.errors})),
        )


def check(
    target: Target, *, files: Files | None = None, verdicts: bool = False, noqa: bool = True
) -> Outcome:
    """Whatever goes wrong is part of the outcome, so that one file never costs the findings in the others."""
    try:
        return _check(target, files, verdicts, noqa)
    except SettingsError as error:
        return Outcome(errors=(str(error),))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in LibCST's native parser is not an `Exception`.
        return Outcome(errors=(f"{target.path}: {describe_crash(error)}",))


def source_of(target: Target) -> Source:
    if target.obstacle:
        raise UnreadableSource.at(target.path, target.obstacle)
    if target.content is None:
        return read_source(target.path)
    if isinstance(target.content, bytes):
        return Source.from_bytes(target.path, target.content)
    return Source.from_text(target.path, target.content)


def _check(target: Target, files: Files | None, verdicts: bool, noqa: bool) -> Outcome:
    settings = target.settings
    options = Options(settings.codes, settings.recursion_limit, settings.search_budget, verdicts)
    source = None
    try:
        source = source_of(target)
        analysis = analyse(source, options, files)
        outcome = Outcome(analysis.findings, analysis.verdicts, _naming(target.path, analysis.errors))
    except UnreadableSource as error:
        unreadable = Finding(error.span, UNREADABLE_FILE, error.reason)
        outcome = Outcome((unreadable,) if UNREADABLE_FILE in settings.codes else ())

    findings = [finding for finding in outcome.findings if not settings.ignores_in(target.path, finding.code)]
    if findings and source and noqa:
        from c1pvass_lint.runner.noqa import without_silenced

        findings = without_silenced(findings, source)
    return outcome._replace(findings=tuple(findings))


def _naming(path: str, errors: Iterable[str]) -> tuple[str, ...]:
    return tuple(error if error.startswith(f"{path}:") else f"{path}: {error}" for error in errors)


def _reading_order(finding: Finding) -> tuple[str, int, int, str, str]:
    return finding.span.path, finding.span.line, finding.span.column, finding.code, finding.message
