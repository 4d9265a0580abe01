"""The real flake8, pylint and pre-commit, each held to the command's findings."""

import json
import shutil
from pathlib import Path

import pytest

from c1pvass_lint.pylint import _message_id
from c1pvass_lint.rules import RULES, Rule
from tests.analyzer.workflow.programs import (
    CLEAN,
    MISSED_BASE_CASE,
    NO_BASE_CASE,
    UNCHECKED_DEPTH,
    UNCOUNTED_RETRY,
)
from tests.analyzer.workflow.project import REPOSITORY, Project, Run, notebook

PYLINT = ("pylint", "--load-plugins", "c1pvass_lint.pylint", "--persistent=n", "--output-format=json")
ONLY_OURS = ("--disable=all", "--enable=c1pvass")
CODES = {rule.name: code for code, rule in RULES.items()}


@pytest.fixture
def expected(project: Project) -> Run:
    """The command's findings in a project with settings, comments and awkward files."""
    project.write(
        {
            "src/missed.py": ("\ufeff" + MISSED_BASE_CASE).replace("\n", "\r\n"),
            "src/retry.py": UNCOUNTED_RETRY,
            "src/accents.py": "def spin(é): return 'é%s' % spin(é)\n",
            "src/silenced.py": "def spin(n): return spin(n)  # noqa: CPV101\n",
            "src/walk.py": UNCHECKED_DEPTH,
            "src/excluded.py": NO_BASE_CASE,
            "src/ignored.py": NO_BASE_CASE,
        }
    )
    project.configure('exclude = ["excluded.py"]\nper-file-ignores = { "ignored.py" = ["CPV101"] }')
    run = project.lint()
    assert run.codes == ["CPV101", "CPV102", "CPV201"]
    return run


def pylint_messages(project: Project, *arguments: str, stdin: bytes = b"") -> list[dict]:
    return json.loads(project.run(*PYLINT, *arguments, stdin=stdin).out)


def column_of(message: dict) -> int:
    """pylint counts bytes from 0."""
    line = Path(message["path"]).read_bytes().splitlines()[message["line"] - 1]
    return len(line[: message["column"]].decode()) + 1


@pytest.mark.parametrize("flags", ["--select CPV --jobs 2", "--select C,F", "--ignore E,W"])
def test_flake8_agrees(project: Project, expected: Run, flags: str) -> None:
    run = project.run("flake8", *flags.split())
    assert (run.status, run.findings) == (1, expected.findings)


def test_flake8_checks_an_unsaved_buffer(project: Project) -> None:
    project.write({"a.py": CLEAN})
    run = project.run("flake8", "--stdin-display-name", "a.py", "-", stdin=NO_BASE_CASE.encode())
    assert [finding[:4] for finding in run.findings] == [("a.py", 2, 12, "CPV101")]


def test_flake8_opts_in_by_flag_or_by_pyproject(project: Project) -> None:
    project.write({"a.py": UNCHECKED_DEPTH})
    assert project.run("flake8", "--extend-select", "CPV901").codes == ["CPV901"]
    project.configure('extend-select = ["CPV901"]')
    assert project.run("flake8").codes == ["CPV901"]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_pylint_agrees(project: Project, expected: Run, jobs: str) -> None:
    messages = pylint_messages(project, *ONLY_OURS, "--jobs", jobs, "--recursive=y", "src")
    found = [(m["path"], m["line"], column_of(m), CODES[m["symbol"]], m["message"]) for m in messages]
    assert sorted(found) == expected.findings
    assert sorted(message["message-id"] for message in messages) == ["E7111", "E7112", "E7121"]


def test_pylint_checks_an_unsaved_buffer_and_heeds_its_own_comments(project: Project) -> None:
    disabled = NO_BASE_CASE.replace(":\n", ":\n    # pylint: disable=no-base-case\n")
    buffer = (disabled + MISSED_BASE_CASE + UNCHECKED_DEPTH).encode()
    messages = pylint_messages(project, "--disable=C", "--from-stdin", "a.py", stdin=buffer)
    assert [(message["symbol"], message["line"]) for message in messages] == [("base-case-missed", 7)]


def test_pylint_opts_in_by_flag_or_by_pyproject(project: Project) -> None:
    project.write({"a.py": UNCHECKED_DEPTH})
    (by_flag,) = pylint_messages(project, "--disable=all", "--enable=depth-unchecked", "a.py")
    project.configure('extend-select = ["CPV901"]')
    assert pylint_messages(project, "--disable=C", "a.py") == [by_flag]
    assert by_flag["message-id"] == "R7191"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_pylint_follows_a_subfolders_opt_in(project: Project, jobs: str) -> None:
    project.write({"a.py": UNCHECKED_DEPTH, "sub/b.py": UNCHECKED_DEPTH})
    project.configure('extend-select = ["CPV901"]', "sub")
    (message,) = pylint_messages(project, "--disable=C", "--jobs", jobs, "a.py", "sub/b.py")
    assert (message["path"], message["symbol"]) == ("sub/b.py", "depth-unchecked")


def test_pylints_columns_are_those_of_its_own_messages(project: Project) -> None:
    project.write({"a.py": "def spin(é):\n    é = '🐍'; spin(é) == 1\n"})
    own, ours = sorted(
        pylint_messages(project, *ONLY_OURS, "--enable=expression-not-assigned", "a.py"),
        key=lambda message: message["symbol"],
    )
    assert ours["symbol"] == "no-base-case"
    assert (ours["column"], ours["endColumn"]) == (own["column"], own["endColumn"] - len(" == 1"))


def test_pylint_ids_are_distinct() -> None:
    codes = {*RULES, "CPV105", "CPV204", "CPV305", "CPV501", "CPV502", "CPV503", "CPV904"}
    numbers = {_message_id(Rule(code, ""))[1:] for code in codes}
    assert len(numbers - {"7100"}) == len(codes)


COMPLAINT = "pyproject.toml: [tool.c1pvass-lint] unknown key 'selct'; did you mean 'select'?"


@pytest.mark.parametrize(
    ("flags", "complains"),
    [("", True), ("--select CPV1", True), ("--select E --extend-select CPV902", True), ("--select E", False)],
)
def test_flake8_reports_wrong_settings(project: Project, flags: str, complains: bool) -> None:
    project.write({"a.py": CLEAN})
    project.configure("selct = []")
    assert project.run("flake8", *flags.split()).findings == [("a.py", 1, 1, "CPV000", COMPLAINT)] * complains


@pytest.mark.parametrize(
    ("enabled", "complains"),
    [("c1pvass", True), ("base-case-missed", True), ("depth-unchecked", True), ("unused-import", False)],
)
def test_pylint_reports_wrong_settings(project: Project, enabled: str, complains: bool) -> None:
    project.write({"a.py": CLEAN})
    project.configure("selct = []")
    messages = pylint_messages(project, "--disable=all", f"--enable={enabled}", "a.py")
    assert [(each["symbol"], each["message"]) for each in messages] == [
        ("c1pvass-failed", COMPLAINT)
    ] * complains


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_pre_commit_agrees(project: Project, expected: Run) -> None:
    """The hook as it is published, but run from this environment, since building its own needs a network."""
    manifest = REPOSITORY / ".pre-commit-hooks.yaml"
    project.write(
        {"../hook/" + manifest.name: manifest.read_text().replace("language: python", "language: system")}
    )
    project.write({"src/n.ipynb": notebook(NO_BASE_CASE), "src/own/a.py": NO_BASE_CASE})
    project.write(
        {"pyproject.toml": (project.root / "pyproject.toml").read_text().replace('["ex', '["own/", "ex')}
    )
    project.configure("", "src/own")
    for folder in (".", "../hook"):
        for command in ("init", "add .", "commit -m start"):
            project.git("-C", folder, *command.split())
    home = str(project.root.parent / "cache")
    assert project.run("pre-commit", "validate-manifest", str(manifest), PRE_COMMIT_HOME=home).status == 0
    run = project.run(
        "pre-commit", "try-repo", "../hook", "c1pvass-lint", "--all-files", PRE_COMMIT_HOME=home
    )
    assert (run.status, run.findings) == (1, project.lint().findings)
    assert len(run.findings) == len(expected.findings) + 1
    assert "src/n.ipynb:cell 1:2:12: CPV101" in run.out
