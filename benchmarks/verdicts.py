"""Count the verdicts on real code, and check that asking for them changes no finding.

Run from the repository's root: python -m benchmarks.verdicts CORPUS

A function seems to have a limit if one of its conditions orders a name that speaks of depth or of attempts.
The limit is taken for real if the function also steps one of the names compared, as it does not with a log
level. The linter has no part in that choice. The exit status is 1 if the findings differ.
"""

import ast
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.sources import STANDARD_LIBRARY, corpus_parser, python_files
from benchmarks.tables import print_table, share

_LIMITED = re.compile("depth|level|nesting|recursi|retr(y|ies)|attempt|tries|redirect", re.IGNORECASE)
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)

Function = dict[str, Any]


def lint(files: list[Path], *flags: str) -> dict[str, Any]:
    command = [sys.executable, "-m", "c1pvass_lint", "--isolated", "--format=json", *flags, *map(str, files)]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"the linter failed with status {done.returncode}")
    document: dict[str, Any] = json.loads(done.stdout)
    return document


@cache
def _lines_with_a_limit(path: str) -> dict[int, bool]:
    """The first lines of the functions that seem to have one, and whether it is real."""
    found = {}
    for function in ast.walk(ast.parse(Path(path).read_bytes())):
        if isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef):
            tests = filter(_is_limit, ast.walk(function))
            compared = {ast.unparse(each) for test in tests for each in ast.walk(test)}
            stepped = {ast.unparse(each) for node in ast.walk(function) for each in _stepped(node)}
            found |= {function.lineno: not compared.isdisjoint(stepped)} if compared else {}
    return found


def _stepped(node: ast.AST) -> list[ast.expr]:
    """What it adds to or takes from, to keep that or to pass it on."""
    if isinstance(node, ast.AugAssign):
        return [node.target] if isinstance(node.value, ast.Constant) else []
    values = (
        node.args
        if isinstance(node, ast.Call)
        else [node.value]
        if isinstance(node, ast.Assign | ast.keyword)
        else []
    )
    return [
        each.left for each in values if isinstance(each, ast.BinOp) and isinstance(each.op, ast.Add | ast.Sub)
    ]


def _is_limit(node: ast.AST) -> bool:
    if not isinstance(node, ast.Compare) or not isinstance(node.ops[0], _ORDERINGS):
        return False
    return any(_LIMITED.search(getattr(each, "id", getattr(each, "attr", ""))) for each in ast.walk(node))


def _ending(function: Function) -> str:
    return "unknown, with `unless`" if function["unless"] else str(function["ends"])


def _limit(function: Function) -> str:
    checks = [each for each in function["checks"] if each["kind"] == "limit"]
    words = {"holds unless" if each["unless"] else each["verdict"] for each in checks}
    return next((each for each in ("fails", "holds", "holds unless") if each in words), "unknown")


def _tally(title: str, words: list[str]) -> None:
    rows = ([word, share(each == word for each in words)] for word, _ in Counter(words).most_common())
    print_table([f"Of {len(words):,} {title}", "Share"], rows)
    print()


def main() -> int:
    parser = corpus_parser(__doc__)
    parser.add_argument("--save", type=Path, metavar="FILE", help="also write the whole report, as JSON")
    parser.add_argument("--without", default="", metavar="PACKAGE", help="leave out this one of the corpus")
    arguments = parser.parse_args()
    packages = (each for each in sorted(arguments.corpus.iterdir()) if each.name != arguments.without)
    files = [file for folder in (STANDARD_LIBRARY, *packages) for file in python_files(folder)]
    plain, report = lint(files), lint(files, "--report")
    if arguments.save:
        arguments.save.write_text(json.dumps(report))
    functions = report["functions"]
    limited = [each for each in functions if each["line"] in _lines_with_a_limit(each["path"])]
    _tally("recursive functions", list(map(_ending, functions)))
    _tally("that seem to have a limit", list(map(_limit, limited)))
    _tally(
        "with a real limit",
        [_limit(each) for each in limited if _lines_with_a_limit(each["path"])[each["line"]]],
    )
    for each in plain["findings"]:
        print(f"{each['path']}:{each['line']}: {each['code']} {each['message']}")
    is_same = plain["findings"] == report["findings"]
    print(f"\nWith --report, the findings {'are the same' if is_same else 'DIFFER'}.")
    return 0 if is_same else 1


if __name__ == "__main__":
    sys.exit(main())
