"""The `c1pvass` command."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction

from . import _report
from ._budget import Undecided
from ._dot import to_dot
from ._files import load, parse, to_json
from ._model import Model, ModelError
from ._numbers import parse_integer
from ._questions import METHODS, bound, cover, reach, values
from ._report import Report
from ._run import Run
from ._strays import stray_states
from ._text import printable

__all__ = ["main"]

_EPILOG = """\
example:
  c1pvass reach samples/models/figure1_unguarded.json 3/2 --witness

exit status:
  0 yes, or answered    1 no    2 wrong usage, a bad model or an internal error    3 unknown
"""
_IN_ASCII = str.maketrans({"∪": "U", "∞": "inf", "∅": "{}"})


class _Status(IntEnum):
    ANSWERED = 0
    NO = 1
    ERROR = 2
    UNKNOWN = 3
    INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    try:
        return _execute(args)
    except KeyboardInterrupt:
        return _Status.INTERRUPTED
    except Exception as error:  # a traceback would exit with 1, which means "no"
        return _fail(f"internal error on {args.model}: {error!r}")


def _execute(args: argparse.Namespace) -> int:
    try:
        model = parse(sys.stdin.buffer.read()) if args.model == "-" else load(args.model)
    except OSError as error:
        return _fail(f"{args.model}: {error.strerror}")
    except ModelError as error:
        return _fail(f"{args.model}: {error}")
    for warning in stray_states(model):
        _complain(f"{args.model}: warning: {warning}")
    if args.command == "draw":
        dot = to_dot(model)
        text = to_json({"command": "draw", "dot": dot}) + "\n" if args.json else dot
        return _write(text, "utf-8", _Status.ANSWERED)  # Graphviz reads UTF-8 whatever the locale
    if args.method == "polynomial" and any(model.guards.values()):
        return _fail(f"{args.model}: the model has guards, and --method polynomial is for models without")

    try:
        report, status = _answer(model, args)
    except Undecided as error:
        report, status = _report.of_unknown(str(error)), _Status.UNKNOWN
    except MemoryError:
        report, status = _report.of_unknown("out of memory"), _Status.UNKNOWN
    lines = [to_json({"command": args.command, **report.data})] if args.json else report.lines
    return _write("".join(f"{line}\n" for line in lines), sys.stdout.encoding, status)


def _answer(model: Model, args: argparse.Namespace) -> tuple[Report, _Status]:
    options = {"method": args.method, "timeout": args.timeout}
    status = _Status.ANSWERED
    run: Run | None = None
    if args.command == "values":
        return _report.of_values(values(model, **options)), status
    if args.command == "bound":
        found = bound(model, **options)
        report = _report.of_bound(found)
        if args.witness and found.supremum is not None:
            run = cover(model, found.supremum - Fraction(0 if found.attained else 1, 2), **options).run
    else:
        answer = (reach if args.command == "reach" else cover)(model, args.k, **options)
        report, run = _report.of_answer(args.command, args.k, answer.holds), answer.run
        status = _Status.ANSWERED if answer.holds else _Status.NO
    if args.witness:
        report += _report.NO_WITNESS if run is None else _report.of_run(model, run, args.max_steps)
    return report, status


def _write(text: str, encoding: str, status: _Status) -> _Status:
    try:
        encoded = text.encode(encoding)
    except UnicodeEncodeError:
        encoded = text.translate(_IN_ASCII).encode(encoding, "backslashreplace")
    try:
        sys.stdout.buffer.write(encoded)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more on its way out; let that go nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # as with `| head`, which has what it wanted
            return _fail(f"cannot write the answer: {error.strerror}")
    return status


def _complain(message: str) -> None:
    print(f"c1pvass: {printable(message)}", file=sys.stderr)


def _fail(message: str) -> _Status:
    _complain(message)
    return _Status.ERROR


class _ShowVersion(argparse.Action):
    """The engine has the version of the distribution that ships it, which is slow to look up."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print(parser.prog, version("c1pvass-lint"))
        except PackageNotFoundError:
            print(parser.prog, "(not installed, so of no known version)")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c1pvass",
        description="Exact answers about a continuous pushdown VASS with one counter.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in {
        "reach": "does an accepted run end on exactly K?",
        "cover": "does an accepted run end on K or more?",
        "bound": "the supremum of the accepted values, and whether it is attained",
        "values": "the set of all accepted values",
        "draw": "the model in Graphviz's DOT language",
    }.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.add_argument("model", metavar="MODEL", help="a JSON model file, or - for standard input")
        command.add_argument("--json", action="store_true", help="print one JSON object")
        if name in ("reach", "cover"):
            command.add_argument("k", metavar="K", type=_rational, help="a number such as 3, 3/2 or 1.5")
        if name in ("reach", "cover", "bound"):
            _add_witness_options(command)
        if name != "draw":
            _add_search_options(command)
    return parser


def _add_witness_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--witness", action="store_true", help="show a run, with its scaling factors")
    command.add_argument(
        "--max-steps", metavar="N", type=_count, default=200, help="abridge a longer run (default: 200)"
    )


def _add_search_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--timeout", metavar="SECONDS", type=_seconds, help="then answer 'unknown', status 3"
    )
    command.add_argument("--method", choices=METHODS, default="auto", help="how to decide (default: auto)")


def _rational(text: str) -> Fraction:
    if match := re.fullmatch(r"([0-9]+)/(0*[1-9][0-9]*)", text):
        return Fraction(parse_integer(match[1]), parse_integer(match[2]))
    if match := re.fullmatch(r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?", text):
        decimals = match[2] or ""
        return Fraction(parse_integer(match[1] + decimals), 10 ** len(decimals))
    raise argparse.ArgumentTypeError(f"expected 0 or more, written like 3, 3/2 or 1.5, got {text!r}")


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]+", text) or not parse_integer(text):
        raise argparse.ArgumentTypeError(f"expected a positive whole number, got {text!r}")
    return parse_integer(text)


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, got {text!r}")
