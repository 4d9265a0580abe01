"""The main job: find the files, check them, and show the results."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache, partial

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import Source, UnreadableSource
from c1pvass_frontend.span import Span
from c1pvass_lint.cli.arguments import STDIN, settings_finder
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import complain, read_input, write_aside, write_output
from c1pvass_lint.cli.terminal import paint_for, summarise, with_progress
from c1pvass_lint.formats import FOR_PEOPLE, Results, render
from c1pvass_lint.formats.text import counted, printable
from c1pvass_lint.project.discovery import Discovery, Target, discover, is_excluded
from c1pvass_lint.project.settings import Settings
from c1pvass_lint.runner.check import Heed, Outcome, check, source_of


def lint(arguments: Namespace) -> Status:
    targets, errors = _discover(arguments)
    outcome = Outcome.merged([Outcome(errors=errors), *_check_all(targets, arguments)])
    _show(outcome, targets, arguments)
    for error in outcome.errors:
        complain(error)
    if not arguments.quiet:
        _sum_up(outcome, len(targets), arguments)
    if outcome.errors:
        return Status.ERROR
    return Status.FINDINGS if outcome.findings and not arguments.exit_zero else Status.CLEAN


def show_files(arguments: Namespace) -> Status:
    targets, errors = _discover(arguments)
    paths = sorted(target.path for target in targets if not target.obstacle)
    write_output("".join(f"{printable(path)}\n" for path in paths))
    problems = {*errors, *(f"{target.path}: {target.obstacle}" for target in targets if target.obstacle)}
    for problem in sorted(problems):
        complain(problem)
    return Status.ERROR if problems else Status.CLEAN


def _sum_up(outcome: Outcome, files: int, arguments: Namespace) -> None:
    if arguments.add_noqa:
        write_aside(f"Silenced {counted(outcome.silenced, 'finding')} with # noqa.\n")
    if files:
        summarise(outcome, files, arguments.color)
    elif not outcome.errors and not arguments.force_exclude:
        complain("no Python files to check", kind="warning")


def _discover(arguments: Namespace) -> Discovery:
    try:
        os.getcwd()
    except FileNotFoundError:
        raise CommandError("the working folder no longer exists") from None
    finder = settings_finder(arguments)
    on_disk = (path for path in arguments.paths if path != STDIN)
    found = discover(
        on_disk, finder, force_exclude=arguments.force_exclude, gitignore=not arguments.no_respect_gitignore
    )
    if STDIN not in arguments.paths:
        return found
    name = arguments.stdin_filename or "stdin"
    buffer = Target(name, finder.for_file(name), read_input())
    if arguments.force_exclude and is_excluded(name, finder):
        return found
    others = (target for target in found.targets if target.location != buffer.location)
    return found._replace(targets=(*others, buffer))


def _job(arguments: Namespace) -> Callable[[Target], Outcome]:
    """What to do with each file."""
    if arguments.add_noqa:
        from c1pvass_lint.runner.add_noqa import add_noqa

        return partial(add_noqa, files=Files())
    noqa: Heed = "none" if arguments.disable_noqa else "all"
    return partial(check, files=Files(), verdicts=arguments.report, noqa=noqa)


def _check_all(targets: Sequence[Target], arguments: Namespace) -> list[Outcome]:
    check_one = _job(arguments)
    if len(targets) <= 1:  # No other findings are at stake, so it is not worth starting a worker.
        return list(map(check_one, targets))
    from c1pvass_lint.runner.workers import check_in_workers

    with closing(check_in_workers(targets, check_one, arguments.jobs)) as outcomes:
        return list(outcomes if arguments.quiet else with_progress(outcomes, len(targets), arguments.color))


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


def _line_reader(targets: Sequence[Target]) -> Callable[[Span], Sequence[str]]:
    """Reads a file again for an excerpt. Evidence may lead into files that were not checked."""
    checked = {target.path: target for target in targets}

    @cache
    def source_at(path: str) -> Source:
        try:
            return source_of(checked.get(path) or Target(path, Settings()))
        except UnreadableSource:
            return Source(path, "")

    return lambda span: source_at(span.path).lines_around(span)
