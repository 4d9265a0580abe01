"""Time the linter beside its peers.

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

# With Python's own limit, pyflakes dies of a RecursionError a third of the way through sympy.
_PYFLAKES = """
import sys, pyflakes.api
sys.setrecursionlimit(20_000)
pyflakes.api.main()
"""

_SHORT_RUN_FACTOR = 10
"""Runs of a fraction of a second are noisy, so they are repeated this many times as often."""


class Setting(NamedTuple):
    corpus: Path
    scratch: Path
    repeats: int
    project: Path | None


class Row(NamedTuple):
    measure: str
    measured: str


def _linter(files: Sequence[Path | str], jobs: int | None = 1, statuses: Sequence[int] = (0, 1)) -> Command:
    return Command([_SCRIPTS / "c1pvass-lint", *([f"--jobs={jobs}"] if jobs else []), *files], statuses)


def _pyflakes(files: Sequence[Path]) -> Command:
    return Command([sys.executable, "-c", _PYFLAKES, *files], (0, 1))


def _ratio(measure: str, ours: float, theirs: float) -> Row:
    return Row(measure, f"{ours / theirs:.2f} ({ours:.3f} s / {theirs:.3f} s)")


def _against_pyflakes(name: str, files: list[Path], repeats: int, *flags: str) -> Iterator[Row]:
    ours, theirs = side_by_side([_linter([*flags, *files]), _pyflakes(files)], repeats)
    yield _ratio(f"CPU time on {name}, over pyflakes", ours.cpu, theirs.cpu)


def stdlib(setting: Setting) -> Iterator[Row]:
    return _against_pyflakes("the standard library", python_files(STANDARD_LIBRARY), setting.repeats)


def sympy(setting: Setting) -> Iterator[Row]:
    return _against_pyflakes("sympy", python_files(setting.corpus / "sympy"), setting.repeats)


def report(setting: Setting) -> Iterator[Row]:
    files = python_files(STANDARD_LIBRARY)
    return _against_pyflakes("the standard library with `--report`", files, setting.repeats, "--report")


def project(setting: Setting) -> Iterator[Row]:
    if setting.project:
        files = python_files(setting.project)
        lines = sum(len(each.read_bytes().splitlines()) for each in files)
        ours, theirs = side_by_side([_linter(files), _pyflakes(files)], setting.repeats)
        yield _ratio(f"CPU time on a project of {lines:,} lines, over pyflakes", ours.cpu, theirs.cpu)
        yield Row("Peak memory on it", f"{ours.megabytes:.0f} MB")


def pylint(setting: Setting) -> Iterator[Row]:
    # A copy, because pylint puts the parent of what it checks on `sys.path`.
    files = python_files(shutil.copytree(setting.corpus / "jinja2", setting.scratch / "jinja2"))
    peer = Command([_SCRIPTS / "pylint", f"--rcfile={os.devnull}", "--persistent=n", "--exit-zero", *files])
    ours, theirs = side_by_side([_linter(files), peer], setting.repeats)
    yield _ratio("CPU time on Jinja2, over pylint", ours.cpu, theirs.cpu)


def jobs(setting: Setting) -> Iterator[Row]:
    files = python_files(STANDARD_LIBRARY)
    one, two = side_by_side([_linter(files, jobs=1), _linter(files, jobs=2)], setting.repeats)
    yield _ratio("Wall time on the standard library, one job over two", one.wall, two.wall)


def plain_file(setting: Setting) -> Iterator[Row]:
    places = {"alone": STANDARD_LIBRARY / "csv.py", "in Django": setting.corpus / "django/utils/http.py"}
    for where, file in places.items():
        linter = _linter([file], jobs=None, statuses=[0])
        ours, theirs = side_by_side([linter, _pyflakes([file])], setting.repeats * _SHORT_RUN_FACTOR)
        yield _ratio(f"Wall time on one file without a cycle, {where}, over pyflakes", ours.wall, theirs.wall)
        yield Row("Of libcst, astroid and z3, that run imports", _heavy_imports(linter) or "none")


def _heavy_imports(command: Command) -> str:
    environment = {**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}
    log = subprocess.run(
        command.arguments, env=environment, capture_output=True, text=True, check=True
    ).stderr
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    return ", ".join(name for name in _HEAVY_IMPORTS if name in imported)


def file_with_a_cycle(setting: Setting) -> Iterator[Row]:
    django = shutil.copytree(setting.corpus / "django", setting.scratch / "django")
    files = {"sound": django / "utils/tree.py", "faulty": _write_cycle(django / "utils/faulty.py", length=1)}
    for kind, file in files.items():
        commands = [_linter([file], jobs=None), Command([sys.executable, "-c", "import libcst"])]
        ours, theirs = side_by_side(commands, setting.repeats * _SHORT_RUN_FACTOR)
        measure = f"Wall time on one file with a {kind} cycle, in Django, over `import libcst`"
        yield _ratio(measure, ours.wall, theirs.wall)


def more_files(setting: Setting) -> Iterator[Row]:
    for name, copies in (("many", 10), ("few", 1)):
        for number in range(copies):
            shutil.copytree(setting.corpus / "jinja2", setting.scratch / f"{name}/part{number}")
        (setting.scratch / name / "__init__.py").touch()
    many, few = side_by_side([_linter([setting.scratch / each]) for each in ("many", "few")], setting.repeats)
    yield _ratio("CPU time on a package of ten copies of Jinja2, over one", many.cpu, few.cpu)


def longer_cycle(setting: Setting) -> Iterator[Row]:
    files = [_write_cycle(setting.scratch / f"cycle{length}.py", length) for length in (300, 30)]
    long, short = side_by_side([_linter([file], statuses=[1]) for file in files], setting.repeats)
    yield _ratio("CPU time on a cycle of 300 functions, over 30", long.cpu, short.cpu)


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
        report,
        project,
        pylint,
        jobs,
        plain_file,
        file_with_a_cycle,
        more_files,
        longer_cycle,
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
    parser.add_argument(
        "--project", type=Path, metavar="FOLDER", help="a large project, for the row of that name"
    )
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    for tool in ("c1pvass-lint", "pyflakes", "pylint"):
        if not (_SCRIPTS / tool).exists():
            parser.error(f"{tool} is not installed; run: pip install -e '.[test]'")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {machine}\n")
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(
            arguments.corpus,
            Path(scratch),
            arguments.repeats,
            arguments.project and arguments.project.resolve(),
        )
        rows = (row for name in dict.fromkeys(arguments.rows) for row in ROWS[name](setting))
        print_table(["Measure", "Measured"], rows)


if __name__ == "__main__":
    main()
