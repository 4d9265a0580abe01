"""The main job: find the files, check them, and show the results."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import closing, redirect_stdout
from functools import cache, partial

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import Source, UnreadableSource
from c1pvass_frontend.span import Span
from c1pvass_lint.cli.arguments import STDIN, settings_finder
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import complain, read_input, write_aside, write_output
from c1pvass_lint.cli.terminal import paint_for, summarise, with_progress, write_verbatim
from c1pvass_lint.formats import FOR_PEOPLE, WITH_FIXES, Results, render
from c1pvass_lint.formats.text import counted, printable
from c1pvass_lint.project.discovery import Discovery, Target, discover, is_excluded
from c1pvass_lint.project.settings import Settings
from c1pvass_lint.runner.check import Heed, Outcome, check, source_of


def lint(arguments: Namespace) -> Status:
    piped = _piped(arguments)
    targets, errors = _discover(arguments, piped)
    outcome = Outcome.merged([Outcome(errors=errors), *_check_all(targets, arguments)])
    if arguments.fix and piped is not None:
        # An editor puts the output in place of its buffer, so the text comes back even if it is excluded.
        fixed = outcome.rewrites[0].new if outcome.rewrites else piped
        write_verbatim(fixed)
        with redirect_stdout(sys.stderr):
            _show(outcome, [target._replace(content=fixed) for target in targets], arguments)
    else:
        _show(outcome, targets, arguments)
    return _finish(outcome, len(targets), arguments, has_news=bool(outcome.findings))


def diff(arguments: Namespace) -> Status:
    from c1pvass_lint.formats.patch import patch

    targets, errors = _discover(arguments, _piped(arguments))
    outcome = Outcome.merged([Outcome(errors=errors), *_check_all(targets, arguments)])
    write_verbatim(b"".join(patch(each.path, each.old, each.new) for each in outcome.rewrites))
    return _finish(outcome, len(targets), arguments, has_news=bool(outcome.rewrites))


def show_files(arguments: Namespace) -> Status:
    targets, errors = _discover(arguments, _piped(arguments))
    paths = sorted(target.path for target in targets if not target.obstacle)
    write_output("".join(f"{printable(path)}\n" for path in paths))
    problems = {*errors, *(f"{target.path}: {target.obstacle}" for target in targets if target.obstacle)}
    for problem in sorted(problems):
        complain(problem)
    return Status.ERROR if problems else Status.CLEAN


def _finish(outcome: Outcome, files: int, arguments: Namespace, has_news: bool) -> Status:
    for error in outcome.errors:
        complain(error)
    if not arguments.quiet:
        _sum_up(outcome, files, arguments)
    if outcome.errors:
        return Status.ERROR
    return Status.FINDINGS if has_news and not arguments.exit_zero else Status.CLEAN


def _sum_up(outcome: Outcome, files: int, arguments: Namespace) -> None:
    if arguments.add_noqa:
        write_aside(f"Silenced {counted(outcome.silenced, 'finding')} with # noqa.\n")
    fixed = counted(sum(rewrite.fixes for rewrite in outcome.rewrites), "finding")
    if arguments.fix:
        write_aside(f"Fixed {fixed}.\n")
    if files and arguments.diff:
        write_aside(f"Would fix {fixed}, and leave {len(outcome.findings):,}.\n")
    elif files:
        summarise(outcome, files, arguments.color)
    elif not outcome.errors and not arguments.force_exclude:
        complain("no Python files to check", kind="warning")


def _piped(arguments: Namespace) -> bytes | None:
    return read_input() if STDIN in arguments.paths else None


def _discover(arguments: Namespace, piped: bytes | None) -> Discovery:
    try:
        os.getcwd()
    except FileNotFoundError:
        raise CommandError("the working folder no longer exists") from None
    finder = settings_finder(arguments)
    on_disk = (path for path in arguments.paths if path != STDIN)
    found = discover(
        on_disk, finder, force_exclude=arguments.force_exclude, gitignore=not arguments.no_respect_gitignore
    )
    if piped is None:
        return found
    name = arguments.stdin_filename or "stdin"
    buffer = Target(name, finder.for_file(name), piped)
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
    if arguments.fix or arguments.diff:
        from c1pvass_lint.runner.fix import fix

        return partial(fix, files=Files(), noqa=noqa, save=arguments.fix and STDIN not in arguments.paths)
    fixes = arguments.format in WITH_FIXES
    return partial(check, files=Files(), verdicts=arguments.report, noqa=noqa, fixes=fixes)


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
    results = Results(
        outcome.findings, verdicts, outcome.errors, _line_reader(targets), paint, dict(outcome.fixes)
    )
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
