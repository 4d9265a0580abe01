"""The main job: find the files, check them, and show the results."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache, partial

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import UnreadableSource
from c1pvass_lint.cli.arguments import STDIN, overrides
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import complain, read_input, write_aside, write_output
from c1pvass_lint.cli.terminal import paint_for, summarise, with_progress
from c1pvass_lint.formats import FOR_PEOPLE, Results, render
from c1pvass_lint.project.discovery import Discovery, Target, discover
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.project.settings import Settings
from c1pvass_lint.runner.check import Outcome, check, source_of


def lint(arguments: Namespace) -> Status:
    targets, errors = _discover(arguments)
    outcome = Outcome.merged([Outcome(errors=errors), *_check_all(targets, arguments)])
    _show(outcome, targets, arguments)
    for error in outcome.errors:
        complain(error)
    if targets:
        summarise(outcome, len(targets), arguments.color)
    elif not errors and not arguments.force_exclude:
        complain("no Python files to check", kind="warning")

    if outcome.errors:
        return Status.ERROR
    return Status.FINDINGS if outcome.findings and not arguments.exit_zero else Status.CLEAN


def _discover(arguments: Namespace) -> Discovery:
    try:
        os.getcwd()
    except FileNotFoundError:
        raise CommandError("the working folder no longer exists") from None
    finder = SettingsFinder(overrides(arguments))
    on_disk = (path for path in arguments.paths if path != STDIN)
    found = discover(on_disk, finder, force_exclude=arguments.force_exclude)
    if STDIN not in arguments.paths:
        return found
    name = arguments.stdin_filename or "stdin"
    buffer = Target(name, finder.for_file(name), read_input())
    if arguments.force_exclude and buffer.settings.exclude.matches(name):
        return found
    others = (target for target in found.targets if target.location != buffer.location)
    return found._replace(targets=(*others, buffer))


def _check_all(targets: Sequence[Target], arguments: Namespace) -> list[Outcome]:
    check_one = partial(check, files=Files(), verdicts=arguments.report)
    if len(targets) <= 1:  # No other findings are at stake, so it is not worth starting a worker.
        return list(map(check_one, targets))
    from c1pvass_lint.runner.workers import check_in_workers

    with closing(check_in_workers(targets, check_one, arguments.jobs)) as outcomes:
        return list(with_progress(outcomes, len(targets), arguments.color))


def _show(outcome: Outcome, targets: Sequence[Target], arguments: Namespace) -> None:
    paint = paint_for(sys.stdout, arguments.color)
    verdicts = outcome.verdicts if arguments.report else None
    results = Results(outcome.findings, verdicts, outcome.errors, _line_reader(targets), paint)
    for_people = arguments.format in FOR_PEOPLE
    if verdicts is not None and for_people:
        from c1pvass_lint.formats.report import report

        write_output(report(verdicts, paint) + ("\n" if outcome.findings else ""))
    write_output(render(arguments.format, results), encoding=None if for_people else "utf-8")
    if arguments.statistics:
        from c1pvass_lint.formats.statistics import statistics

        (write_output if for_people else write_aside)(statistics(outcome.findings))


def _line_reader(targets: Sequence[Target]) -> Callable[[str], Sequence[str]]:
    """Reads a file again for an excerpt. Evidence may lead into files that were not checked."""
    checked = {target.path: target for target in targets}

    @cache
    def lines_of(path: str) -> Sequence[str]:
        try:
            return source_of(checked.get(path) or Target(path, Settings())).lines
        except UnreadableSource:
            return ()

    return lines_of
