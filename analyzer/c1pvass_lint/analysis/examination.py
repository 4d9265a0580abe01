"""Put a file's cycles through the rules, and keep one finding for each defect."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.calls.stack import recursion_limit
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.bodies import Reading, draft_body, exact_body
from c1pvass_frontend.lower.group import heading, lower_cycle
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import TooComplex
from c1pvass_lint.analysis import Analysis
from c1pvass_lint.findings import Finding
from c1pvass_lint.options import Options
from c1pvass_lint.rules import RULES
from c1pvass_lint.search.search import OutOfBudget
from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.study import Study
from c1pvass_lint.verdicts import FunctionVerdict

_NOT_ANALYSED = "CPV903"
_AT_THE_CALLER = ("CPV102", "CPV103")
"""The rules that can blame this file's argument for what a cycle in another file does."""


def examine(graph: CallGraph, options: Options, places: Sequence[int]) -> Analysis:
    """Nearly all cycles are sound, and a draft shows that without the cost of LibCST."""
    if not options.verdicts:
        with closing(Examination(graph, options, draft_body)) as draft:
            places = [place for place in places if not draft.is_quiet(place)]
    with closing(Examination(graph, options)) as final:
        return final.run(places)


class Examination:
    def __init__(self, graph: CallGraph, options: Options, reading: Reading = exact_body) -> None:
        self._graph, self._options, self._path = graph, options, graph.home.source.path
        self._body_of = cache(reading)
        self._studies: dict[int, Study | None] = {}
        self._skipped: dict[int, str] = {}

    def close(self) -> None:
        """The studies refer back to this, and would wait for the cycle collector."""
        for study in filter(None, self._studies.values()):
            study.close()
        self._studies.clear()

    def is_quiet(self, place: int) -> bool:
        """Whether `run` would have nothing to say of a cycle, not even an internal error."""
        try:
            return not any(self._defects(place)) and not (
                _NOT_ANALYSED in self._options.codes and self._reason(place)
            )
        except Exception:
            return False

    def run(self, places: Sequence[int]) -> Analysis:
        findings: dict[Span, Finding] = {}
        verdicts: list[FunctionVerdict] = []
        errors = []
        for place in places:
            cycle = self._graph.cycles[place]
            try:
                defects = list(self._defects(place))
                found = [_finding(code, defect) for code, defect in defects] + self._notices(place)
                verdicts += self._verdicts(place, defects) if self._options.verdicts else ()
            except Exception as error:  # One cycle's trouble must not cost the file's other findings.
                errors.append(f"in {cycle[0].qualified_name}(): {type(error).__name__}: {error}")
                continue
            for finding in found:
                if finding.code in self._options.codes and finding.span.path == self._path:
                    rival = findings.setdefault(finding.span, finding)
                    findings[finding.span] = min(rival, finding, key=lambda each: each.code)
        ordered = sorted(findings.values(), key=lambda finding: (finding.span, finding.code))
        return Analysis(
            tuple(ordered), tuple(sorted(verdicts, key=lambda verdict: verdict.span)), tuple(errors)
        )

    def study(self, place: int) -> Study | None:
        if place not in self._studies:
            graph, cycle = self._graph, self._graph.cycles[place]
            try:
                program = lower_cycle(graph, cycle, self._body_of)
            except TooComplex as reason:
                self._studies[place], self._skipped[place] = None, str(reason)
            else:
                self._studies[place] = Study(
                    program,
                    self._path,
                    self._options,
                    lambda: recursion_limit(graph, cycle, self._options.recursion_limit),
                    self.study,
                )
        return self._studies[place]

    def _own(self, place: int) -> list[Scope]:
        return [function for function in self._graph.cycles[place] if function.module is self._graph.home]

    def _defects(self, place: int) -> Iterator[tuple[str, Defect]]:
        """All default rules run, so that ignoring one does not bring its defects back under another code."""
        study = self.study(place)
        if study is None:
            return
        earlier: list[tuple[str, Defect]] = []
        for code, rule in RULES.items():
            is_wanted = rule.on_by_default or code in self._options.codes
            if (
                not is_wanted
                or not hasattr(rule.module, "check")
                or not (self._own(place) or code in _AT_THE_CALLER)
            ):
                continue
            rivals = [each for other, each in earlier if rule.on_by_default or other in self._options.codes]
            if any(not rival.about for rival in rivals):
                continue
            defects = []
            try:
                for defect in (_broadened(study, each) for each in rule.module.check(study)):
                    if not any(not defect.about or defect.about & rival.about for rival in rivals):
                        defects.append((code, defect))
            except OutOfBudget:
                study.gave_up = True
            earlier += defects
            yield from defects

    def _reason(self, place: int) -> str | None:
        study = self._studies[place]
        return (
            self._skipped[place]
            if study is None
            else "the search ran out of budget"
            if study.gave_up
            else None
        )

    def _notices(self, place: int) -> list[Finding]:
        reason = self._reason(place)
        extent = "fully analysed" if self._studies[place] else "analysed"
        return [
            Finding(
                heading(function),
                _NOT_ANALYSED,
                f"{function.name}() was not {extent}: {reason}",
                function.qualified_name,
            )
            for function in self._own(place)[:1]
            if reason
        ]

    def _verdicts(self, place: int, defects: list[tuple[str, Defect]]) -> list[FunctionVerdict]:
        from c1pvass_lint.analysis.summary import summarise

        if study := self._studies[place]:
            try:
                return summarise(study, defects)
            except OutOfBudget:
                study.gave_up = True
        reason = self._reason(place)
        return [
            FunctionVerdict(each.qualified_name, heading(each), skipped=reason) for each in self._own(place)
        ]


def _broadened(study: Study, defect: Defect) -> Defect:
    """A defect of a copy is a defect of its counter."""
    copies = (counter.copies for counter in study.counters if counter.copies & defect.about)
    return replace(defect, about=defect.about.union(*copies))


def _finding(code: str, defect: Defect) -> Finding:
    return Finding(
        defect.span, code, defect.message, defect.procedure.qualified_name, defect.evidence, defect.related
    )
