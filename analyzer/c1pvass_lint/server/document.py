"""One version of an open buffer, and what is known about it. Each answer is worked out when first needed."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from pygls.uris import to_fs_path

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import Edit, Source, is_notebook
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import UNREADABLE_FILE, UNUSED_NOQA, Finding, Fix
from c1pvass_lint.fixes.edits import smallest_edit
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.runner.check import Heed, Outcome, check
from c1pvass_lint.runner.repairs import all_repairs, offered
from c1pvass_lint.verdicts import FunctionVerdict


class Setup(NamedTuple):
    """What the server's flags say."""

    finder: Callable[[], SettingsFinder]
    """A new one each time, since a finder never reads a file twice."""
    noqa: Heed


class Document:
    def __init__(self, uri: str, version: int, text: str, setup: Setup, files: Files) -> None:
        self.uri, self.version, self.text, self._setup = uri, version, text, setup
        self._files = files
        self._file = to_fs_path(uri)
        self.source = Source(self._file or "<untitled>", text)
        self._fixes: dict[Finding, Fix | None] = {}

    @cached_property
    def outcome(self) -> Outcome:
        return self._check(verdicts=False)

    def first_look(self, earlier: "Document", shown: Sequence[Finding]) -> Outcome | None:
        """A check of just the functions that were edited, or that had findings. None if that will not do."""
        if any(each.code == UNUSED_NOQA for each in shown):
            return None
        old, new = earlier.source.lines, self.source.lines
        same = _lines_in_common(old, new)
        same_after = _lines_in_common(old[same:][::-1], new[same:][::-1])
        notes = (
            note
            for each in shown
            for note in (*each.related, *(each.evidence.steps if each.evidence else ()))
        )
        spans = [each.span for each in shown] + [each.span for each in notes]
        lines = (each.line + (each.line > same) * (len(new) - len(old)) for each in spans)
        return self._check(verdicts=False, focus=frozenset([*range(same, len(new) - same_after + 2), *lines]))

    @cached_property
    def verdicts(self) -> tuple[FunctionVerdict, ...]:
        return self._check(verdicts=True).verdicts

    def fix_for(self, finding: Finding) -> Fix | None:
        if finding not in self._fixes and self._target:
            offers = offered([finding], self.source, self._target.settings).fixes
            self._fixes[finding] = dict(offers).get(finding)
        return self._fixes.get(finding)

    def all_fixes(self) -> list[Edit]:
        """As one edit, since each fix is made in the result of the one before."""
        if not self.outcome.findings or not self._target:
            return []
        made = list(all_repairs(self.source, self._target.settings, self._setup.noqa))
        if not made:
            return []
        lines = self.source.lines
        whole = Span(self.source.path, 1, 1, len(lines), len(lines[-1]) + 1)
        span, text = smallest_edit(self.source, whole, "\n".join(made[-1].result.source.lines))
        return [Edit(span, text.replace("\n", self.source.line_break))]

    @cached_property
    def _target(self) -> Target | None:
        """None if the settings exclude the file. Raises `SettingsError`."""
        finder = self._setup.finder()
        if self._file is None:
            return Target(self.source.path, finder.without_project, self.text)
        return (
            None
            if finder.excludes(self._file)
            else Target(self._file, finder.for_file(self._file), self.text)
        )

    def _check(self, verdicts: bool, focus: frozenset[int] | None = None) -> Outcome:
        try:
            target = self._target
        except SettingsError as error:
            return Outcome(errors=(str(error),))
        outcome = (
            check(target, files=self._files, verdicts=verdicts, noqa=self._setup.noqa, focus=focus)
            if target
            else Outcome()
        )
        return outcome._replace(findings=tuple(filter(self._can_show, outcome.findings)))

    def _can_show(self, finding: Finding) -> bool:
        """A notebook's JSON has no place for what is found in a cell, and a lone cell may hold magics."""
        is_of_a_notebook = is_notebook(self.uri.partition("#")[0])
        return finding.span.cell is None and not (is_of_a_notebook and finding.code == UNREADABLE_FILE)


def _lines_in_common(old: Sequence[str], new: Sequence[str]) -> int:
    return sum(1 for _ in takewhile(bool, map(eq, old, new)))
