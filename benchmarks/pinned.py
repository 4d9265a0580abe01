"""Other people's code at a pinned version: put it in a folder, and lint it there. It is never run."""

import argparse
import csv
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_GITHUB = "https://github.com/"
UNREADABLE = "CPV001"


@dataclass(frozen=True)
class Place:
    path: str
    line: int


@dataclass(frozen=True)
class Reported:
    """A finding, as the command's JSON gives it."""

    code: str
    message: str
    function: str | None
    place: Place
    related: tuple[Place, ...]

    def __str__(self) -> str:
        return f"{self.place.path}:{self.place.line}: {self.code} {self.message}"


@dataclass(frozen=True)
class Linter:
    """The command of this release, or of an earlier one to compare it with."""

    command: str

    def accepts(self, *arguments: str) -> bool:
        return subprocess.run([self.command, *arguments], input=b"", capture_output=True).returncode == 0

    def lint(self, folder: Path, path: str, *flags: str) -> tuple[list[Reported], list[str]]:
        """The findings and the internal errors of a run that starts in `folder`."""
        arguments = [self.command, "--format", "json", *flags, "--", path]
        done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True)
        try:
            report = json.loads(done.stdout)
        except json.JSONDecodeError:
            return [], [f"exit status {done.returncode}: {done.stderr.strip()}"]
        errors = [json.dumps(error) for error in report["errors"]]
        if done.returncode not in (0, 1) and not errors:
            errors = [f"exit status {done.returncode}: {done.stderr.strip()}"]
        return [_reported(finding) for finding in report["findings"]], errors


def _reported(finding: dict[str, Any]) -> Reported:
    place, *related = (Place(each["path"], each["line"]) for each in (finding, *finding["related"]))
    return Reported(finding["code"], finding["message"], finding["function"], place, tuple(related))


def pins_parser(description: str | None, pins: str) -> argparse.ArgumentParser:
    """A command line with a folder for the code, a table of pins and the linter to measure."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="where the code is kept; what is missing is downloaded")
    parser.add_argument(
        "--pins",
        type=_table,
        default=str(Path(__file__).with_name(pins)),
        help=f"a table like benchmarks/{pins} (the default)",
    )
    parser.add_argument(
        "--linter",
        type=_linter,
        default=str(Path(sysconfig.get_path("scripts"), "c1pvass-lint")),
        help="the path of the command (default: the one installed with this Python)",
    )
    return parser


def _table(text: str) -> list[dict[str, str]]:
    try:
        with open(text, encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file, delimiter="\t"))
    except OSError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _linter(text: str) -> Linter:
    if not (os.path.isfile(text) and os.access(text, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable file")
    return Linter(os.path.abspath(text))


def unpack_wheel(package: str, version: str, folder: Path) -> None:
    """Fill a missing folder from a wheel. Never from an sdist: pip runs its setup.py to download it."""
    if folder.exists():
        return
    with _filling(folder) as (scratch, tree):
        pip = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"]
        wanted = f"{package}=={version}"
        _run(wanted, [*pip, "--ignore-requires-python", f"--dest={scratch}", "--", wanted])
        with zipfile.ZipFile(next(scratch.glob("*.whl"))) as wheel:
            wheel.extractall(tree)


def check_out(repository: str, commit: str, folder: Path, also: Sequence[str] = ()) -> None:
    """Fill a missing folder with a commit's Python files, its pyproject.toml files and those in `also`."""
    if folder.exists():
        return
    with _filling(folder) as (scratch, tree):
        git = ["git", "-C", str(tree), f"--git-dir={scratch / 'git'}", "--work-tree=."]
        for step in (
            ["init"],
            ["remote", "add", "origin", _GITHUB + repository],
            ["sparse-checkout", "set", "--no-cone", "*.py", "pyproject.toml", *(f"/{path}" for path in also)],
            ["fetch", "--depth=1", "--filter=blob:none", "--", "origin", commit],
            ["checkout", "FETCH_HEAD"],
        ):
            _run(f"{repository} at {commit}", [*git, *step])
        # A link would count its target twice, or lead out of the folder.
        for link in [path for path in tree.rglob("*") if path.is_symlink()]:
            link.unlink()


@contextmanager
def _filling(folder: Path) -> Iterator[tuple[Path, Path]]:
    """A scratch folder, and a tree in it that becomes `folder` only once it is whole."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent.resolve()) as scratch:
        tree = Path(scratch, "tree")
        tree.mkdir()
        yield Path(scratch), tree
        tree.rename(folder)


def _run(wanted: str, command: Sequence[str]) -> None:
    done = subprocess.run(command, env={**os.environ, "GIT_TERMINAL_PROMPT": "0"}, capture_output=True)
    if done.returncode:
        sys.exit(f"cannot download {wanted}:\n{done.stderr.decode(errors='replace').strip()}")
