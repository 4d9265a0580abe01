"""The command line: its flags, its help, and which flags go together."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from c1pvass_lint._version import __version__
from c1pvass_lint.cli.status import CommandError
from c1pvass_lint.cli.streams import write_output
from c1pvass_lint.formats import FOR_PEOPLE, FOR_PROGRAMS
from c1pvass_lint.options import DEFAULT_RECURSION_LIMIT, DEFAULT_SEARCH_BUDGET
from c1pvass_lint.project.choices import KEYS, read_choices
from c1pvass_lint.project.pyproject import SettingsFinder, read_config
from c1pvass_lint.project.settings import Choices
from c1pvass_lint.rules import RULES

STDIN = "-"

_DESCRIPTION = """\
Find recursion whose base case, depth limit or retry counter does not work.
Each finding comes with a proof or a failing input. Your code is never run."""

_EPILOG = """\
rules (* off unless selected):
{rules}

exit status:
  0  no findings
  1  findings (a file that cannot be read is one)
  2  wrong usage or settings, a missing path, or an internal error

examples:
  c1pvass-lint src/
  c1pvass-lint --format full src/retry.py
  c1pvass-lint --diff src/
  c1pvass-lint --explain CPV201
  c1pvass-lint --model src/retry.py:fetch --format dot | dot -Tsvg > fetch.svg"""


def parse_arguments(argv: Sequence[str] | None) -> Namespace:
    parser = _parser()
    arguments = parser.parse_intermixed_args(argv)
    if conflict := _conflict(arguments):
        parser.error(conflict)
    arguments.paths = arguments.paths or [STDIN if arguments.stdin_filename else os.curdir]
    arguments.format = arguments.format or ("flake8" if arguments.model is None else "json")
    return arguments


def settings_finder(arguments: Namespace) -> SettingsFinder:
    if arguments.config is not None:
        return SettingsFinder(overrides(arguments), read_config(arguments.config))
    return SettingsFinder(overrides(arguments), Choices() if arguments.isolated else None)


def overrides(arguments: Namespace) -> Choices:
    """The settings that were given as flags."""
    table = {key: getattr(arguments, key.replace("-", "_")) for key in KEYS}
    if arguments.per_file_ignores is not None:
        by_pattern: dict[str, list[str]] = {}
        for pattern, rules in arguments.per_file_ignores:
            by_pattern.setdefault(pattern, []).extend(rules)
        table["per-file-ignores"] = by_pattern
    if table["select"] == []:
        raise CommandError("--select: name at least one rule")
    return read_choices(table, os.curdir, where="--")


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CommandError(f"{message} (see c1pvass-lint --help)")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        write_output("")  # Flushes the help, and stays quiet if its reader has left.
        super().exit(status, message)


def _parser() -> ArgumentParser:
    rules = (f"  {rule.code}{' ' if rule.on_by_default else '*'} {rule.name}" for rule in RULES.values())
    parser = _Parser(
        prog="c1pvass-lint",
        usage="%(prog)s [OPTION ...] [PATH ...]",
        description=_DESCRIPTION,
        epilog=_EPILOG.format(rules="\n".join(rules)),
        # Left to ask the terminal for its width, argparse would import shutil on every run.
        formatter_class=partial(RawDescriptionHelpFormatter, width=80),
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files or folders, or - for standard input (default: .)")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    add("--stdin-filename", metavar="PATH", help="the file that standard input stands for")
    add("--force-exclude", action="store_true", help="skip a named path if a walk would exclude it")
    add("--no-respect-gitignore", action="store_true", help="check the files that git ignores too")
    add("--disable-noqa", action="store_true", help="report findings whatever the comments say")
    add("-j", "--jobs", type=_jobs, metavar="N", help="worker processes (default: auto, up to one a core)")

    add = parser.add_argument_group(
        "settings",
        "These override [tool.c1pvass-lint] in the nearest pyproject.toml.\n"
        "RULES are codes, starts of codes or names: CPV101,CPV2,assertion-fails",
    ).add_argument
    add("--config", metavar="FILE", help="take the settings of all files from this TOML file")
    add("--isolated", action="store_true", help="read no pyproject.toml")
    add("--select", action="extend", type=_words, metavar="RULES", help="report only these")
    add("--extend-select", action="extend", type=_words, metavar="RULES", help="report these as well")
    add("--ignore", action="extend", type=_words, metavar="RULES", help="do not report these")
    add("--extend-ignore", action="extend", type=_words, metavar="RULES", help="nor these")
    add("--exclude", action="extend", type=_patterns, metavar="PATTERNS", help="skip these, as in .gitignore")
    add("--extend-exclude", action="extend", type=_patterns, metavar="PATTERNS", help="skip these as well")
    add("--extend-include", action="extend", type=_patterns, metavar="PATTERNS", help="check these as well")
    add(
        "--per-file-ignores",
        action="append",
        type=_per_file_ignore,
        metavar="PATTERN:RULES",
        help="do not report these rules in these files",
    )
    add(
        "--recursion-limit",
        type=int,
        metavar="N",
        help=f"the limit that the code runs under (default: {DEFAULT_RECURSION_LIMIT})",
    )
    add(
        "--search-budget",
        type=int,
        metavar="N",
        help=f"steps spent on each recursion in search of a failing input (default: {DEFAULT_SEARCH_BUDGET})",
    )

    add = parser.add_argument_group("output").add_argument
    add(
        "--format",
        choices=[*FOR_PEOPLE, *FOR_PROGRAMS, "dot"],
        metavar="FORMAT",
        help="flake8 (default), full (with source, evidence and fix), json, github, gitlab or sarif",
    )
    add("-o", "--output-file", metavar="FILE", help="write to this file, not to standard output")
    add("-q", "--quiet", action="store_true", help="print only findings and errors")
    add("--statistics", action="store_true", help="count the findings of each rule")
    add("--exit-zero", action="store_true", help="exit with 0 even if there are findings")
    add(
        "--color",
        choices=["auto", "always", "never"],
        default="auto",
        metavar="WHEN",
        help="auto (default; heeds NO_COLOR), always or never",
    )

    jobs = parser.add_argument_group("other jobs")
    add = jobs.add_mutually_exclusive_group().add_argument
    add("--explain", metavar="RULE", help="print a rule's page, or `all` of them")
    add("--report", action="store_true", help="show what was proved about each recursive function")
    add("--model", metavar="PATH:FUNCTION", help="write a function's model, with --format json or dot")
    add("--show-files", action="store_true", help="list the files that would be checked")
    add("--fix", action="store_true", help="make the fixes that are proved, and report what remains")
    add("--diff", action="store_true", help="print those fixes as a patch, and change nothing")
    add("--server", action="store_true", help="be a language server on standard input and output")
    add("--add-noqa", action="store_true", help="silence today's findings with comments in the files")
    add = jobs.add_argument
    add("--proof", metavar="WHICH", help="with --model, the model behind a proof: ends, tested, or a line")
    return parser


def _conflict(arguments: Namespace) -> str | None:
    if arguments.paths and (arguments.explain is not None or arguments.model is not None):
        return "--explain and --model take no other paths"
    if arguments.model is not None and arguments.format not in (None, "json", "dot"):
        return "--model writes only --format json or dot"
    if arguments.proof is not None and arguments.model is None:
        return "--proof needs --model"
    if arguments.proof not in (None, "ends", "tested") and not arguments.proof.isdecimal():
        return f"--proof: expected ends, tested or a line number, not {arguments.proof!r}"
    if arguments.model is None and arguments.format == "dot":
        return "--format dot needs --model"
    if arguments.report and arguments.format not in (None, *FOR_PEOPLE, "json"):
        return "--report writes only --format flake8, full or json"
    if arguments.stdin_filename and arguments.paths and STDIN not in arguments.paths:
        return "--stdin-filename needs the path -"
    if arguments.config is not None and arguments.isolated:
        return "--config and --isolated contradict each other"
    if arguments.add_noqa and _reads_input(arguments):
        return "--add-noqa edits files, so it cannot read standard input"
    if arguments.add_noqa and arguments.disable_noqa:
        return "--add-noqa and --disable-noqa contradict each other"
    if (
        arguments.fix
        and _reads_input(arguments)
        and (set(arguments.paths) - {STDIN} or arguments.output_file)
    ):
        return "--fix writes standard input to standard output, so it takes no other path or --output-file"
    if arguments.diff and (arguments.format or arguments.statistics):
        return "--diff writes only a patch, so it takes no --format or --statistics"
    if arguments.server and (arguments.paths or arguments.stdin_filename or arguments.output_file):
        return "--server talks to an editor, so it takes no path or --output-file"
    return None


def _reads_input(arguments: Namespace) -> bool:
    return STDIN in arguments.paths or bool(arguments.stdin_filename)


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _patterns(text: str) -> list[str]:
    return [pattern.strip() for pattern in text.split(",")]


def _per_file_ignore(text: str) -> tuple[str, list[str]]:
    pattern, _, rules = text.rpartition(":")
    if not pattern or not _words(rules):
        raise ArgumentTypeError(f"expected PATTERN:RULES such as tests/:CPV101, not {text!r}")
    return pattern, _words(rules)


def _jobs(text: str) -> int | None:
    if text == "auto":
        return None
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"expected auto or a whole number from 1 up, not {text!r}")
    return int(text)
