"""Analysed code is read and never run, nor is anything that it imports.

Every module here leaves a mark if it runs. Every finding depends on what an imported module says, so
the findings show that the imports were followed.
"""

import sys
from pathlib import Path

import pytest

from tests.analyzer.workflow.project import Project

MARK = "open('ran', 'a').write(__name__ + ' ')\n"

# astroid's module builder imports `gi`, `wsgiref` and `this` when it meets these lines. The last one prints.
BAIT = """\
import gi
gi.require_version("Gtk", "3.0")
from wsgiref.missing import *
from this.x import *
"""
BAITED = {"gi.py": MARK + "def require_version(*_): pass\n", "wsgiref/__init__.py": MARK}

# The linter imports the first three. The rest are imported by astroid or LibCST, some only if they exist.
SHADOWS = ["astroid", "c1pvass", "libcst", "dataclasses", "pkg_resources", "tokenize", "yaml", "zipfile"]

LIBRARY = """\
CHUNK = 4

class Walker:
    def descend(self, node, depth):
        for child in node.children:
            self.visit(child, depth + 1)

def triangular(n):
    return 0 if n <= 0 else n + triangular(n - 1)
"""

USERS = {
    "constant.py": """\
from library.parts import CHUNK

def count_chunks(size):
    return 0 if size == 0 else 1 + count_chunks(size - CHUNK)
""",
    "base_class.py": """\
from library.parts import Walker

class LinkWalker(Walker):
    def visit(self, node, depth=0):
        if depth > 12:
            return
        if node.kind == "link":
            self.visit(node.children[0])
        else:
            self.descend(node, depth)
""",
    "function.py": """\
from library.parts import triangular

def main():
    print(triangular(25_000))
""",
}
FINDINGS = {("constant.py", "CPV102"), ("base_class.py", "CPV202"), ("function.py", "CPV103")}

either_command = pytest.mark.parametrize(
    "command", [["c1pvass-lint"], [sys.executable, "-m", "c1pvass_lint"]], ids=["script", "module"]
)


@pytest.fixture
def project(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]) -> Project:
    """The working folder, with everything but the library."""
    project = Project(tmp_path / "project", capsys)
    project.write({name: MARK + BAIT + text for name, text in USERS.items()})
    project.write(BAITED | {f"{name}.py": MARK for name in SHADOWS} | {"pyproject.toml": ""})
    monkeypatch.chdir(project.root)
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    return project


def add_library(project: Project, folder: str) -> None:
    files = {"library/__init__.py": MARK + BAIT, "library/parts.py": MARK + BAIT + LIBRARY, **BAITED}
    project.write({f"{folder}/{name}": text for name, text in files.items()})


def findings(project: Project, command: list[str], **variables: str) -> set[tuple[str, str]]:
    """Fails if any module ran or printed."""
    run = project.run(*command, **variables)
    mark = project.root / "ran"
    assert not mark.exists(), mark.read_text()
    assert (run.err, len(run.out.splitlines())) == ("", len(run.findings))
    return set(zip(run.paths, run.codes, strict=True))


@either_command
@pytest.mark.parametrize("folder", [".", "src"])
def test_project_modules_do_not_run(project: Project, command: list[str], folder: str) -> None:
    add_library(project, folder)
    assert findings(project, command) == FINDINGS


@either_command
def test_installed_packages_do_not_run(project: Project, command: list[str]) -> None:
    """Only constants are looked up in an installed package, and astroid is asked where it lies."""
    add_library(project, "../installed")
    found = findings(project, command, PYTHONPATH=str(project.root.parent / "installed"))
    assert found == {("constant.py", "CPV102")}


@either_command
def test_nothing_runs_when_an_import_is_missing(project: Project, command: list[str]) -> None:
    assert findings(project, command) == set()


def test_running_the_code_does_leave_marks(project: Project) -> None:
    project.run(sys.executable, "constant.py")
    assert (project.root / "ran").read_text().split()[:3] == ["__main__", "gi", "wsgiref"]
