"""Checks one file. The command, the plugins and the API all come through here, which is why they agree."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, Self

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import (
    Source,
    UnreadableSource,
    is_notebook,
    opens_with_a_brace,
    plain_source,
    read_source,
    source_from,
)
from c1pvass_frontend.span import Span
from c1pvass_lint.analysis import analyse
from c1pvass_lint.findings import UNREADABLE_FILE, UNUSED_NOQA, Finding, Fix
from c1pvass_lint.options import Options
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.settings import Settings
from c1pvass_lint.runner.crashes import describe_crash
from c1pvass_lint.verdicts import FunctionVerdict

Heed = Literal["all", "all but flake8's", "none"]
"""Which `noqa` comments to apply."""


class Rewrite(NamedTuple):
    """A file before and after its fixes."""

    path: str
    old: bytes
    new: bytes
    fixes: int


class Outcome(NamedTuple):
    """What came of checking one file, or many."""

    findings: tuple[Finding, ...] = ()
    verdicts: tuple[FunctionVerdict, ...] = ()
    errors: tuple[str, ...] = ()
    """What kept the check from being complete, other than the state of the file itself."""
    silenced: int = 0
    """How many findings were given a `# noqa`."""
    fixes: tuple[tuple[Finding, Fix], ...] = ()
    """Those on offer, if they were asked for."""
    rewrites: tuple[Rewrite, ...] = ()

    @classmethod
    def merged(cls, outcomes: Iterable[Self]) -> Self:
        """One outcome, sorted so that it does not depend on which file was finished first."""
        parts = list(outcomes)
        findings = (finding for part in parts for finding in part.findings)
        verdicts = (verdict for part in parts for verdict in part.verdicts)
        return cls(
            tuple(sorted(findings, key=_reading_order)),
            tuple(sorted(verdicts, key=lambda verdict: _position(verdict.span))),
            tuple(sorted({error for part in parts for error in part.errors})),
            sum(part.silenced for part in parts),
            tuple(fix for part in parts for fix in part.fixes),
            tuple(sorted(rewrite for part in parts for rewrite in part.rewrites)),
        )


def check(
    target: Target,
    *,
    files: Files | None = None,
    verdicts: bool = False,
    noqa: Heed = "all",
    fixes: bool = False,
    focus: frozenset[int] | None = None,
) -> Outcome:
    def run() -> Outcome:
        try:
            source = source_of(target)
        except UnreadableSource as error:
            return Outcome(_wanted([_unreadable(error)], target.path, target.settings))
        outcome = examine(source, target.settings, files=files, verdicts=verdicts, noqa=noqa, focus=focus)
        if fixes and outcome.findings:
            from c1pvass_lint.runner.repairs import offered

            offers = guarded(target, lambda: offered(outcome.findings, source, target.settings))
            return as_reported(Outcome.merged([outcome, offers]), source)
        return as_reported(outcome, source)

    return guarded(target, run)


def guarded(target: Target, work: Callable[[], Outcome]) -> Outcome:
    """Whatever goes wrong is part of the outcome, so that one file never costs the findings in the others."""
    try:
        return work()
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
    if is_notebook(target.path) and not opens_with_a_brace(target.content):
        # An editor may send the code of one cell under the notebook's name.
        return plain_source(target.path, target.content)
    return source_from(target.path, target.content)


def examine(
    source: Source,
    settings: Settings,
    *,
    files: Files | None = None,
    verdicts: bool = False,
    noqa: Heed = "all",
    focus: frozenset[int] | None = None,
) -> Outcome:
    """What the settings and the comments let through. Spans count the lines of `source.text`."""
    try:
        analysis = analyse(source, options_for(settings, verdicts)._replace(focus=focus), files)
        outcome = Outcome(analysis.findings, analysis.verdicts, _naming(source.path, analysis.errors))
        is_complete = not outcome.errors and focus is None
    except UnreadableSource as error:
        outcome, is_complete = Outcome((_unreadable(error),)), False
    seeks_unused = is_complete and UNUSED_NOQA in settings.codes
    return outcome._replace(findings=sifted(outcome.findings, source, settings, noqa, seeks_unused))


def options_for(settings: Settings, verdicts: bool = False) -> Options:
    return Options(settings.codes, settings.recursion_limit, settings.search_budget, verdicts)


def sifted(
    found: Iterable[Finding], source: Source, settings: Settings, noqa: Heed, seeks_unused: bool = False
) -> tuple[Finding, ...]:
    """The findings that the user wants to hear of."""
    findings = _wanted(found, source.path, settings)
    if noqa != "none" and (findings or seeks_unused) and "noqa" in source.text.lower():
        from c1pvass_lint.runner.noqa import Comments

        comments = Comments(source)
        if seeks_unused:
            on = {code for code in settings.codes if not settings.ignores_in(source.path, code)}
            findings += _wanted(comments.unused(findings, on), source.path, settings)
        findings = tuple(comments.without_silenced(findings, but_flake8s=noqa != "all"))
    return findings


def as_reported(outcome: Outcome, source: Source) -> Outcome:
    """With the places in a notebook given by cell."""
    if not source.has_cells:
        return outcome
    from c1pvass_frontend.notebook import Notebook
    from c1pvass_lint.runner.cells import by_cell

    assert isinstance(source, Notebook)
    return by_cell(outcome, source)


def _unreadable(error: UnreadableSource) -> Finding:
    return Finding(error.span, UNREADABLE_FILE, error.reason)


def _wanted(findings: Iterable[Finding], path: str, settings: Settings) -> tuple[Finding, ...]:
    codes = settings.codes
    return tuple(each for each in findings if each.code in codes and not settings.ignores_in(path, each.code))


def _naming(path: str, errors: Iterable[str]) -> tuple[str, ...]:
    return tuple(error if error.startswith(f"{path}:") else f"{path}: {error}" for error in errors)


def _position(span: Span) -> tuple[str, int, int, int]:
    return span.path, span.cell or 0, span.line, span.column


def _reading_order(finding: Finding) -> tuple[tuple[str, int, int, int], str, str]:
    return _position(finding.span), finding.code, finding.message
