"""Time the linter beside its peers, and hold the results against its targets.

Run from the repository's root: python -m benchmarks.speed CORPUS
"""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.processes import Command, side_by_side
from benchmarks.sources import STANDARD_LIBRARY, corpus_parser, python_files
from benchmarks.tables import print_table

_SCRIPTS = Path(sysconfig.get_path("scripts"))
_HEAVY_IMPORTS = ("libcst", "astroid", "z3")

_PARSE_EACH = """
import ast, sys
for path in sys.argv[1:]:
    with open(path, "rb") as file:
        ast.parse(file.read())
"""

# With Python's own limit, pyflakes dies of a RecursionError a third of the way through sympy.
_PYFLAKES = """
import sys, pyflakes.api
sys.setrecursionlimit(20_000)
pyflakes.api.main()
"""

# flake8 runs every installed plugin, and must not be charged for this one.
_FLAKE8 = """
import sys, c1pvass_lint.flake8, flake8.main.cli
sys.setrecursionlimit(20_000)
c1pvass_lint.flake8.Plugin.run = lambda self: iter(())
raise SystemExit(flake8.main.cli.main())
"""

_SHORT_RUN_FACTOR = 10
"""Runs of a fraction of a second are noisy, so they are repeated this many times as often."""


class Setting(NamedTuple):
    corpus: Path
    scratch: Path
    repeats: int


class Row(NamedTuple):
    measure: str
    measured: str
    target: str = ""
    met: str = ""


def _linter(files: Sequence[Path], jobs: int | None = 1, statuses: Sequence[int] = (0, 1)) -> Command:
    return Command([_SCRIPTS / "c1pvass-lint", *([f"--jobs={jobs}"] if jobs else []), *files], statuses)


def _pyflakes(files: Sequence[Path]) -> Command:
    return Command([sys.executable, "-c", _PYFLAKES, *files], (0, 1))


def _ratio(measure: str, ours: float, theirs: float, at_most: float | None = None) -> Row:
    row = Row(measure, f"{ours / theirs:.2f} ({ours:.3f} s / {theirs:.3f} s)")
    if at_most is None:
        return row
    return row._replace(target=f"at most {at_most:g}", met=_yes_or_no(ours / theirs <= at_most))


def _yes_or_no(met: bool) -> str:
    return "yes" if met else "**no**"


def _against_peers(name: str, files: list[Path], repeats: int, at_most: float | None) -> Iterator[Row]:
    peers = {
        "pyflakes": _pyflakes(files),
        "`ast.parse`": Command([sys.executable, "-c", _PARSE_EACH, *files]),
        "flake8": Command([sys.executable, "-c", _FLAKE8, "--isolated", "--jobs=1", "--exit-zero", *files]),
    }
    ours, *costs = side_by_side([_linter(files), *peers.values()], repeats)
    for peer, cost in zip(peers, costs, strict=True):
        yield _ratio(
            f"CPU time on {name}, over {peer}", ours.cpu, cost.cpu, at_most if peer == "pyflakes" else None
        )


def stdlib(setting: Setting) -> Iterator[Row]:
    return _against_peers("the standard library", python_files(STANDARD_LIBRARY), setting.repeats, 0.75)


def sympy(setting: Setting) -> Iterator[Row]:
    return _against_peers("sympy", python_files(setting.corpus / "sympy"), setting.repeats, 1.0)


def corpus(setting: Setting) -> Iterator[Row]:
    return _against_peers("the corpus", python_files(setting.corpus), setting.repeats, None)


def pylint(setting: Setting) -> Iterator[Row]:
    # A copy, because pylint puts the parent of what it checks on `sys.path`.
    files = python_files(shutil.copytree(setting.corpus / "jinja2", setting.scratch / "jinja2"))
    peer = Command([_SCRIPTS / "pylint", f"--rcfile={os.devnull}", "--persistent=n", "--exit-zero", *files])
    ours, theirs = side_by_side([_linter(files), peer], setting.repeats)
    yield _ratio("CPU time on Jinja2, over pylint", ours.cpu, theirs.cpu)


def jobs(setting: Setting) -> Iterator[Row]:
    files = python_files(STANDARD_LIBRARY)
    one, two = side_by_side([_linter(files, jobs=1), _linter(files, jobs=2)], setting.repeats)
    row = _ratio("Wall time on the standard library, one job over two", one.wall, two.wall)
    yield row._replace(target="at least 1.6", met=_yes_or_no(one.wall / two.wall >= 1.6))


def plain_file(setting: Setting) -> Iterator[Row]:
    files = [STANDARD_LIBRARY / "textwrap.py"]  # About 500 lines, without recursion.
    linter = _linter(files, jobs=None, statuses=[0])
    ours, theirs = side_by_side([linter, _pyflakes(files)], setting.repeats * _SHORT_RUN_FACTOR)
    yield _ratio("Wall time on one file without recursion, over pyflakes", ours.wall, theirs.wall, 1.5)

    environment = {**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}
    log = subprocess.run(linter.arguments, env=environment, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    heavy = ", ".join(name for name in _HEAVY_IMPORTS if name in imported)
    yield Row("Of libcst, astroid and z3, that run imports", heavy or "none", "none", _yes_or_no(not heavy))


def faulty_file(setting: Setting) -> Iterator[Row]:
    files = [_write_cycle(setting.scratch / "faulty.py", length=1)]
    commands = [_linter(files, jobs=None, statuses=[1]), Command([sys.executable, "-c", "import libcst"])]
    ours, theirs = side_by_side(commands, setting.repeats * _SHORT_RUN_FACTOR)
    yield _ratio("Wall time on one file with a finding, over `import libcst`", ours.wall, theirs.wall, 2)


def more_files(setting: Setting) -> Iterator[Row]:
    copies = [shutil.copytree(setting.corpus / "jinja2", setting.scratch / f"{n}/jinja2") for n in range(10)]
    many, few = side_by_side([_linter(copies), _linter(copies[:1])], setting.repeats)
    yield _ratio("CPU time on ten copies of Jinja2, over one", many.cpu, few.cpu, 12)


def longer_cycle(setting: Setting) -> Iterator[Row]:
    files = [_write_cycle(setting.scratch / f"cycle{length}.py", length) for length in (300, 30)]
    long, short = side_by_side([_linter([file], statuses=[1]) for file in files], setting.repeats)
    yield _ratio("CPU time on a cycle of 300 functions, over 30", long.cpu, short.cpu, 15)


def memory(setting: Setting) -> Iterator[Row]:
    [cost] = side_by_side([_linter(python_files(STANDARD_LIBRARY) + python_files(setting.corpus))], 1)
    measure = "Peak memory on the standard library and the corpus, one job"
    yield Row(measure, f"{cost.megabytes:.0f} MB", "under 300 MB", _yes_or_no(cost.megabytes < 300))


def _write_cycle(path: Path, length: int) -> Path:
    """Functions that call each other in a ring, and step over their base case on odd numbers."""
    template = "def step{}(n):\n    if n == 0:\n        return 1\n    return step{}(n - 2)\n"
    path.write_text("\n\n".join(template.format(index, (index + 1) % length) for index in range(length)))
    return path


ROWS: dict[str, Callable[[Setting], Iterator[Row]]] = {
    measure.__name__.replace("_", "-"): measure
    for measure in (
        stdlib,
        sympy,
        corpus,
        pylint,
        jobs,
        plain_file,
        faulty_file,
        more_files,
        longer_cycle,
        memory,
    )
}


def main() -> None:
    parser = corpus_parser(__doc__)
    parser.add_argument(
        "--rows", nargs="+", choices=ROWS, default=list(ROWS), metavar="ROW", help=", ".join(ROWS)
    )
    parser.add_argument(
        "--repeats", type=int, default=1, metavar="N", help="keep the best of N runs (default: 1)"
    )
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    for tool in ("c1pvass-lint", "pyflakes", "flake8", "pylint"):
        if not (_SCRIPTS / tool).exists():
            parser.error(f"{tool} is not installed; run: pip install -e '.[test]'")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {machine}\n")
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(arguments.corpus, Path(scratch), arguments.repeats)
        rows = (row for name in dict.fromkeys(arguments.rows) for row in ROWS[name](setting))
        print_table(["Measure", "Measured", "Target", "Met"], rows)


if __name__ == "__main__":
    main()
