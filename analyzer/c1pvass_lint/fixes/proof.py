"""Picks the repair that analysing the result bears out: the finding is gone, and none is new."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend.source import Edit, Source, UnreadableSource
from c1pvass_lint.analysis import Analysis, analyse
from c1pvass_lint.findings import Finding, Fix
from c1pvass_lint.fixes.edits import edited, moved
from c1pvass_lint.fixes.proposals import FIXERS, proposals
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES

_NOT_ANALYSED = "CPV903"

_Place = tuple[str, int, int]
"""A finding is known by its code and its start. Its message may hold line numbers, which an edit shifts."""


class Draft:
    """A text as it is before, between or after fixes, with all that is wrong in it.

    Rules that the user ignores count too, since a fix must not trade one defect for another. So does
    CPV903, since a finding also goes if the analysis gives up.
    """

    def __init__(self, source: Source, options: Options) -> None:
        self.source = source
        self._options = options._replace(
            codes=options.codes | DEFAULT_CODES | {_NOT_ANALYSED}, verdicts=False
        )

    @cached_property
    def analysis(self) -> Analysis:
        try:
            return analyse(self.source, self._options)
        except UnreadableSource as error:
            return Analysis(errors=(error.reason,))

    def repair(self, finding: Finding) -> "Repair | None":
        """The first round of proposals in which any works decides. If two of it work, neither is evident."""
        tried = {self.source.text}
        for fixes in proposals(self.source, finding):
            working = []
            for fix in fixes:
                result = Draft(edited(self.source, fix.edits), self._options)
                if result.source.text not in tried and self._is_mended_in(result, finding, fix):
                    working.append(Repair(fix, result))
                tried.add(result.source.text)
            if working:
                return working[0] if len(working) == 1 else None
        return None

    def _is_mended_in(self, result: "Draft", finding: Finding, fix: Fix) -> bool:
        before = Counter(_place(each, fix.edits) for each in self.analysis.findings)
        after = Counter(_place(each) for each in result.analysis.findings)
        after[_place(finding, fix.edits)] += 1
        return after <= before and not result.analysis.errors


class Repair(NamedTuple):
    fix: Fix
    result: Draft


def repairs(
    draft: Draft, reported: Callable[[Iterable[Finding], Source], Iterable[Finding]]
) -> Iterator[Repair]:
    """Fix the findings that are `reported`, each in the result of the one before.

    Two fixes that each work alone need not work together, so they are proved in turn. Every repair leaves
    fewer findings, so this ends.
    """
    hopeless: set[_Place] = set()
    while True:
        fixable = (finding for finding in draft.analysis.findings if finding.code in FIXERS)
        for finding in (each for each in reported(fixable, draft.source) if _place(each) not in hopeless):
            if repair := draft.repair(finding):
                yield repair
                draft = repair.result
                hopeless = {(code, *moved(line, column, repair.fix.edits)) for code, line, column in hopeless}
                break
            hopeless.add(_place(finding))
        else:
            return


def _place(finding: Finding, edits: Iterable[Edit] = ()) -> _Place:
    return finding.code, *moved(finding.span.line, finding.span.column, edits)
