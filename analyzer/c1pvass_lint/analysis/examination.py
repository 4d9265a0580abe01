"""Put a file's cycles and counted loops through the rules, and keep one finding for each defect."""

import ast
import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from c1pvass import Undecided
from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.calls.stack import expects_overflow, recursion_limit
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.bodies import Reading, draft_body, exact_body
from c1pvass_frontend.lower.group import heading, lower_cycle, lower_function
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.instructions import Repeat
from c1pvass_frontend.syntax import TooComplex
from c1pvass_lint.analysis import Analysis, Subject
from c1pvass_lint.defect import Defect
from c1pvass_lint.exemptions import exemption_for
from c1pvass_lint.findings import Finding, Note
from c1pvass_lint.options import Options
from c1pvass_lint.rules import RULES
from c1pvass_lint.search.search import OutOfBudget
from c1pvass_lint.verdict.cycle import Cycle, Surroundings
from c1pvass_lint.verdicts import FunctionVerdict

_NOT_ANALYSED = "CPV903"
_ABOUT_HOOKS = ("CPV105", "CPV904")
_AT_THE_CALLER = ("CPV102", "CPV103")
"""The rules that can blame this file's argument for what a cycle in another file does."""


class Lowered(NamedTuple):
    cycles: list[Cycle]
    """The one cycle of calls, or one for each loop."""
    skipped: str | None = None

    @property
    def reason(self) -> str | None:
        return next((each.cap for each in self.cycles if each.cap), self.skipped)


def examine(graph: CallGraph, options: Options, subjects: Sequence[Subject]) -> Analysis:
    """Nearly all cycles are sound, and a draft shows that without the cost of LibCST."""
    with closing(Examination(graph, options, draft_body)) as draft:
        subjects = [
            each for each in subjects if (options.verdicts and not each.loops) or not draft.is_quiet(each)
        ]
    with closing(Examination(graph, options)) as final:
        return final.run(subjects)


class Examination:
    def __init__(self, graph: CallGraph, options: Options, reading: Reading = exact_body) -> None:
        self._graph, self._options, self._path = graph, options, graph.home.source.path
        self._body_of = cache(reading)
        self._lowered: dict[Subject, Lowered] = {}

    def close(self) -> None:
        """The cycles refer back to this, and would wait for the cycle collector."""
        for cycle in (cycle for each in self._lowered.values() for cycle in each.cycles):
            cycle.close()
        self._lowered.clear()

    def is_quiet(self, subject: Subject) -> bool:
        """Whether `run` would have nothing to say of it, not even an internal error."""
        try:
            return not any(self.defects(subject)) and not (
                _NOT_ANALYSED in self._options.codes and self._notices(subject)
            )
        except Exception:
            return False

    def run(self, subjects: Sequence[Subject]) -> Analysis:
        findings = {each.span: each for each in self._hook_findings()}
        verdicts: list[FunctionVerdict] = []
        errors = []
        for subject in subjects:
            try:
                defects = list(self.defects(subject))
                found = [_finding(code, defect) for code, defect in defects] + self._notices(subject)
                verdicts += (
                    self._verdicts(subject, defects) if self._options.verdicts and not subject.loops else ()
                )
            except Exception as error:  # One cycle's trouble must not cost the file's other findings.
                errors.append(f"in {subject.functions[0].qualified_name}(): {type(error).__name__}: {error}")
                continue
            for finding in found:
                if finding.code in self._options.codes and finding.span.path == self._path:
                    rival = findings.setdefault(finding.span, finding)
                    findings[finding.span] = min(rival, finding, key=lambda each: each.code)
        ordered = sorted(findings.values(), key=lambda finding: (finding.span, finding.code))
        return Analysis(tuple(ordered), tuple(sorted(verdicts, key=lambda each: each.span)), tuple(errors))

    def _hook_findings(self) -> Iterator[Finding]:
        for hook in self._graph.hooks:
            for code in sorted(self._options.codes.intersection(_ABOUT_HOOKS)):
                yield from (_finding(code, each) for each in RULES[code].module.check_hook(hook))

    def lowered(self, subject: Subject) -> Lowered:
        if subject not in self._lowered:
            try:
                self._lowered[subject] = Lowered(self._cycles(subject))
            except TooComplex as reason:
                self._lowered[subject] = Lowered([], str(reason))
        return self._lowered[subject]

    def _cycles(self, subject: Subject) -> list[Cycle]:
        graph, (functions, loops) = self._graph, subject
        around = Surroundings(
            cache(partial(recursion_limit, graph, functions, self._options.recursion_limit)),
            cache(partial(expects_overflow, graph, functions)),
            cache(lambda: tuple(Note(*each) for each in graph.ways_back(functions))),
            partial(_ways_up, graph, functions),
            lambda place: next(iter(self.lowered(Subject(tuple(graph.cycles[place]))).cycles), None),
        )
        if not loops:
            return [
                Cycle(
                    Dataflow(lower_cycle(graph, functions, self._body_of)), self._path, self._options, around
                )
            ]
        flow = Dataflow(lower_function(graph, functions[0], self._body_of))
        heads = {
            graph.home.source.span(each.test if isinstance(each, ast.While) else each.target)
            for each in loops
        }
        bodies = (
            range(each.next, node + 1) for node, each in flow.program.find(Repeat) if each.span in heads
        )
        return [
            Cycle(flow, self._path, self._options, around, each)
            for each in bodies
            if each.start not in flow.program.inlined_at
        ]

    def _own(self, subject: Subject) -> list[Scope]:
        return [function for function in subject.functions if function.module is self._graph.home]

    def defects(self, subject: Subject) -> Iterator[tuple[str, Defect]]:
        """All default rules run, so that ignoring one does not bring its defects back under another code."""
        for cycle in self.lowered(subject).cycles:
            earlier: list[tuple[str, Defect]] = []
            for code, rule in RULES.items():
                is_wanted = (rule.on_by_default or code in self._options.codes) and (
                    self._own(subject) or code in _AT_THE_CALLER
                )
                check = (
                    getattr(rule.module, "check_loop" if cycle.loop else "check", None) if is_wanted else None
                )
                rivals = [each for each in earlier if rule.on_by_default or each[0] in self._options.codes]
                if check is None or any(not rival.about for _, rival in rivals):
                    continue
                try:
                    for defect in (_broadened(cycle, each) for each in check(cycle)):
                        if not any(_covers(*rival, code, defect) for rival in rivals) and not exemption_for(
                            cycle, defect
                        ):
                            rivals.append((code, defect))
                            earlier.append((code, defect))
                            yield code, defect
                except (OutOfBudget, Undecided):
                    cycle.explorer.gave_up = True

    def _notices(self, subject: Subject) -> list[Finding]:
        lowered = self.lowered(subject)
        extent = "fully analysed" if lowered.cycles else "analysed"
        return [
            Finding(
                heading(each),
                _NOT_ANALYSED,
                f"{each.name}() was not {extent}: {lowered.reason}",
                each.qualified_name,
            )
            for each in self._own(subject)[:1]
            if lowered.reason
        ]

    def _verdicts(self, subject: Subject, defects: list[tuple[str, Defect]]) -> list[FunctionVerdict]:
        """The report has a budget of its own, so that asking for it changes no finding."""
        from c1pvass_lint.analysis.report import Report

        lowered, first = self.lowered(subject), heading(subject.functions[0])
        reason = lowered.reason
        try:
            found = [each for cycle in lowered.cycles for each in Report(cycle, defects).functions()]
        except (OutOfBudget, Undecided):
            found, reason = [], "the search ran out of budget"
        unknown = [FunctionVerdict(each.qualified_name, heading(each)) for each in self._own(subject)]
        return [
            each._replace(skipped=reason, cycle=f"{os.path.abspath(first.path)}:{first.line}")
            for each in found or unknown
        ]


def _ways_up(
    graph: CallGraph,
    cycle: Sequence[Scope],
    holders: Mapping[int, str],
    level_with: Mapping[int, Collection[int]],
) -> tuple[Note, ...]:
    """A cycle's functions are its program's first procedures."""
    from c1pvass_frontend.calls.descent import Walked

    walked = Walked(
        {cycle[number]: name for number, name in holders.items()},
        {cycle[number]: [cycle[each] for each in callees] for number, callees in level_with.items()},
    )
    return tuple(Note(*each) for each in graph.ways_back(cycle, walked))


def _covers(earlier_code: str, earlier: Defect, code: str, defect: Defect) -> bool:
    """Whether two defects are one. A defect with no variables is about the whole cycle."""
    if code == earlier_code and defect.is_one_of_many:
        return defect.span == earlier.span
    return not defect.about or not earlier.about or not defect.about.isdisjoint(earlier.about)


def _broadened(cycle: Cycle, defect: Defect) -> Defect:
    """A defect of a copy is a defect of its counter."""
    copies = (
        counter.copies
        for counter in (cycle.counters if defect.about else ())
        if counter.copies & defect.about
    )
    return replace(defect, about=defect.about.union(*copies))


def _finding(code: str, defect: Defect) -> Finding:
    return Finding(
        defect.span, code, defect.message, defect.procedure.qualified_name, defect.evidence, defect.related
    )
