"""Terminals, pipes and consoles."""

import json
import os
import pty
import subprocess
from contextlib import suppress

import pytest

from tests.analyzer.workflow.programs import CLEAN, DROPPED, NO_BASE_CASE
from tests.analyzer.workflow.project import Project, before_analysis, environment

ESCAPE = "\x1b["


def on_a_terminal(*command: str, stdout: object = None, **variables: str) -> str:
    """What the screen receives. Standard output goes there too, unless it is given."""
    screen, terminal = pty.openpty()
    variables = environment(**{"TERM": "xterm", **variables})
    with subprocess.Popen(command, stdout=stdout or terminal, stderr=terminal, env=variables):
        os.close(terminal)
        received = b""
        with suppress(OSError):  # This is how Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                received += chunk
    os.close(screen)
    return received.decode().replace("\r\n", "\n")


def test_a_terminal_gets_colour_and_a_summary(project: Project) -> None:
    project.write({"[red]a.py": NO_BASE_CASE, "b.py": CLEAN})
    screen = on_a_terminal("c1pvass-lint")
    assert f"{ESCAPE}1m[red]a.py:2:12{ESCAPE}0m: {ESCAPE}1;31mCPV101{ESCAPE}0m " in screen
    assert screen.endswith(f"1 finding{ESCAPE}0m in 1 of 2 files.\n")
    assert on_a_terminal("c1pvass-lint", "b.py") == "No findings in 1 file.\n"


@pytest.mark.parametrize("variables", [{"NO_COLOR": "1"}, {"TERM": "dumb"}])
def test_colour_can_be_declined(project: Project, variables: dict[str, str]) -> None:
    project.write({"a.py": NO_BASE_CASE})
    assert on_a_terminal("c1pvass-lint", **variables) == project.lint().out + "1 finding in 1 of 1 file.\n"


def test_colour_can_be_forced(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    assert ESCAPE in project.lint("--color", "always", "--format", "full").out
    page = project.lint("--color", "always", "--explain", "CPV101").out
    assert ESCAPE in page
    assert "```" not in page


def test_a_long_run_shows_progress_beside_a_pipe(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE, "b.py": CLEAN, "c.py": CLEAN})
    command = project.script(before_analysis("if source.path == 'a.py': time.sleep(0.6)"))
    with open("findings.txt", "w") as findings:
        screen = on_a_terminal(*command, "--jobs", "1", stdout=findings)
    assert "Checking" in screen
    assert "3/3" in screen
    assert (project.root / "findings.txt").read_text() == project.lint().out


@pytest.mark.parametrize(("arguments", "status"), [(["a.py"], 1), (["--help"], 0)])
def test_a_closed_pipe_ends_quietly(project: Project, arguments: list[str], status: int) -> None:
    project.write({"a.py": NO_BASE_CASE})
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        ["c1pvass-lint", *arguments], stdout=writer, stderr=subprocess.PIPE, env=environment()
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_output_that_cannot_be_written_is_an_error(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    with open("a.py") as read_only:
        done = subprocess.run(["c1pvass-lint"], stdout=read_only, stderr=subprocess.PIPE, env=environment())
    assert done.returncode == 2
    assert done.stderr == b"c1pvass-lint: error: cannot write the output: Bad file descriptor\n"


def test_a_console_that_is_not_utf8(project: Project) -> None:
    project.write({"数.py": NO_BASE_CASE})

    def lint(name: str) -> str:
        return project.run("c1pvass-lint", "--format", name, PYTHONIOENCODING="ascii").out

    assert lint("full").startswith("\\u6570.py:2:12: CPV101 ")
    assert json.loads(lint("json"))["findings"][0]["path"] == "数.py"
    assert lint("github").startswith("::error file=数.py,")


def test_code_in_a_diff_cannot_act_on_the_terminal(project: Project) -> None:
    project.write({"a.py": DROPPED.replace("too deep", f"{ESCAPE}2J")})
    screen = on_a_terminal("c1pvass-lint", "--diff")
    assert ESCAPE not in screen
    assert 'ValueError("\\x1b[2J")' in screen
