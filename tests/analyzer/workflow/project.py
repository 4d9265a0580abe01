"""A scratch project, and ways to run commands in it."""

import json
import os
import re
import subprocess
import sys
import sysconfig
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pytest

from c1pvass_lint.cli import main

REPOSITORY = Path(__file__).parents[3]

_FINDING = re.compile(r"^(?:\./)?(.+?):(\d+):(\d+): (CPV\d+) (.*)$", re.MULTILINE)


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str

    @property
    def findings(self) -> list[tuple[str, int, int, str, str]]:
        return [(m[1], int(m[2]), int(m[3]), m[4], m[5]) for m in _FINDING.finditer(self.out)]

    @property
    def paths(self) -> list[str]:
        return [finding[0] for finding in self.findings]

    @property
    def codes(self) -> list[str]:
        return [finding[3] for finding in self.findings]


@dataclass(frozen=True)
class Project:
    root: Path
    capsys: pytest.CaptureFixture[str]

    def write(self, files: Mapping[str, str | bytes]) -> None:
        for name, content in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)

    def configure(self, table: str, folder: str = ".") -> None:
        self.write({f"{folder}/pyproject.toml": f"[tool.c1pvass-lint]\n{table}\n"})

    def lint(self, *arguments: str) -> Run:
        """Run the command in this process, which is much faster than starting it."""
        status = main(arguments)
        return Run(status, *self.capsys.readouterr())

    def run(self, *command: str, stdin: bytes = b"", **variables: str) -> Run:
        done = subprocess.run(
            command, input=stdin, capture_output=True, env=environment(**variables), timeout=120
        )
        return Run(done.returncode, done.stdout.decode(), done.stderr.decode())

    def git(self, *arguments: str) -> str:
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
        run = self.run("git", *identity, *arguments)
        assert run.status == 0, run.err
        return run.out

    def files(self, *arguments: str) -> list[str]:
        """What the command would check."""
        run = self.lint("--show-files", *arguments)
        assert (run.status, run.err) == (0, "")
        return run.out.splitlines()

    def script(self, code: str) -> list[str]:
        """The command, started by a script that first runs `code`, to break or to watch something."""
        path = self.root.parent / "script.py"
        ending = "if __name__ == '__main__':\n    from c1pvass_lint.cli import main\n    sys.exit(main())\n"
        path.write_text(f"import os, signal, sys, time\n{code}\n{ending}")
        return [sys.executable, str(path)]


def environment(**variables: str) -> dict[str, str]:
    """The installed commands come first on the path, even if their environment is not activated."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return {**os.environ, "PATH": path, **variables}


def before_analysis(statement: str) -> str:
    """Code for `Project.script` that runs a statement before each file's analysis. It can use `source`."""
    return (
        "from c1pvass_lint.runner import check\n"
        "def analyse(source, *rest, analyse=check.analyse):\n"
        f"    {statement}\n"
        "    return analyse(source, *rest)\n"
        "check.analyse = analyse\n"
    )


def notebook(*cells: str | dict, **metadata: object) -> str:
    """The file that Jupyter would save. A string is a code cell."""
    whole = [
        cell if isinstance(cell, dict) else {"cell_type": "code", "source": cell.splitlines(keepends=True)}
        for cell in cells
    ]
    document = {"cells": whole, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def code_blocks(markdown: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```$", markdown, re.DOTALL | re.MULTILINE)


def docs_page(name: str) -> str:
    return (REPOSITORY / "docs" / name).read_text(encoding="utf-8")
