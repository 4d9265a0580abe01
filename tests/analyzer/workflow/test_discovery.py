"""Which files a run checks."""

import errno
import os
from pathlib import Path

import pytest

from tests.analyzer.workflow.programs import NO_BASE_CASE
from tests.analyzer.workflow.project import Project


def plant(project: Project, *names: str) -> None:
    """Each of these files has one finding, so the findings show which were checked."""
    project.write(dict.fromkeys(names, NO_BASE_CASE))


def test_a_walk_takes_python_files_and_a_name_takes_anything(project: Project) -> None:
    plant(project, "a.py", "gui.pyw", "stub.pyi", "script", "folder.py/b.py")
    assert project.lint().paths == ["a.py", "folder.py/b.py", "gui.pyw"]
    assert project.lint("script").paths == ["script"]


def test_a_file_is_checked_once(project: Project) -> None:
    plant(project, "src/a.py")
    assert project.lint("src/a.py", "./src/a.py", "src", str(project.root)).paths == ["src/a.py"]


def test_environments_and_build_output_are_skipped(project: Project) -> None:
    skipped = [".venv", "venv", ".tox", ".git", "build", "dist", "x.egg-info", "lib/site-packages", "e", "c"]
    plant(project, *(f"{folder}/a.py" for folder in skipped), "src/build/__init__.py")
    project.write({"e/pyvenv.cfg": "", "c/conda-meta/history": ""})
    assert project.lint().paths == ["src/build/__init__.py"]
    assert project.lint("build", "e").paths == ["build/a.py", "e/a.py"]


def test_gitignore_is_read_as_git_reads_it(project: Project) -> None:
    plant(project, "top.py", "out/a.py", "src/top.py", "src/a_gen.py", "src/b_gen.py", "src/own.py", "own.py")
    project.write(
        {
            ".gitignore": "\ufeff/top.py\r\nout/\r\n*_gen.py\r\n[z-a]\r\n!\r\n".encode() + b"\xff\r\n",
            "src/.gitignore": "!b_gen.py\nown.py\n",
        }
    )
    assert project.lint().paths == ["own.py", "src/b_gen.py", "src/top.py"]
    assert project.lint("src").paths == ["src/b_gen.py", "src/top.py"]


def test_gitignore_reaches_as_far_as_its_repository(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    plant(project, "repo/src/a.py", "repo/src/b.py")
    project.write({".gitignore": "a.py", "repo/.gitignore": "b.py", "repo/.git/HEAD": ""})
    assert project.lint().paths == ["repo/src/a.py"]
    monkeypatch.chdir("repo/src")
    assert project.lint().paths == ["a.py"]


def test_naming_an_ignored_path_checks_it(project: Project) -> None:
    plant(project, "out/lib/a.py", "out/lib/a_gen.py")
    project.write({".gitignore": "/out\n*_gen.py\n"})
    assert project.lint("out/lib").paths == ["out/lib/a.py"]
    assert project.lint("out/lib/a_gen.py").paths == ["out/lib/a_gen.py"]


def test_exclude(project: Project) -> None:
    plant(project, "old.py", "src/old.py", "src/vendor/a.py", "x_pb2.py", "keep_pb2.py")
    project.configure('exclude = ["./old.py", "vendor", "*_pb2.py", "!keep_pb2.py"]')
    assert project.lint().paths == ["keep_pb2.py", "src/old.py"]
    assert project.lint("--exclude", "src,*_pb2.py").paths == ["old.py"]
    assert project.lint("--exclude", str(project.root / "src"), "src/..").paths == [
        f"src/../{name}" for name in ("keep_pb2.py", "old.py", "x_pb2.py")
    ]


def test_only_force_exclude_skips_a_named_path(project: Project) -> None:
    plant(project, "vendor/a.py", "b.py")
    project.configure('exclude = ["vendor/"]')
    assert project.lint("vendor").paths == project.lint("vendor/a.py").paths == ["vendor/a.py"]
    assert project.lint("--force-exclude", "vendor", "vendor/a.py", "b.py").paths == ["b.py"]


def test_a_project_inside_an_excluded_name_is_checked(project: Project) -> None:
    plant(project, "src/a.py")
    project.configure(f'exclude = ["{project.root.name}"]')
    assert project.lint(str(project.root)).codes == ["CPV101"]


def test_links_and_pipes_neither_hang_nor_stop_the_run(project: Project) -> None:
    plant(project, "src/a.py")
    Path("src/up").symlink_to("..")
    Path("alias.py").symlink_to("src/a.py")
    Path("dangling.py").symlink_to("gone.py")
    Path("loop.py").symlink_to("loop.py")
    Path(".#locked.py").symlink_to("someone@host.1")
    for name in ("pipe.py", ".gitignore", "pyproject.toml"):
        os.mkfifo(name)
    run = project.run("c1pvass-lint", "--format", "full")
    assert (run.status, run.err) == (1, "")
    assert run.paths == ["alias.py", "dangling.py", "loop.py", "pipe.py", "src/a.py"]
    assert run.codes == ["CPV101", "CPV001", "CPV001", "CPV001", "CPV101"]
    assert "named pipe" in run.findings[3][4]
    assert project.lint("dangling.py").codes == ["CPV001"]


def test_a_folder_that_cannot_be_listed_is_a_finding(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    """The refusal is staged, because permissions do not stop a test that runs as root."""
    plant(project, "locked/a.py", "open/a.py")
    scandir = os.scandir

    def refusing(path: str) -> object:
        if path == "locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    run = project.lint()
    assert run.findings[0] == ("locked", 1, 1, "CPV001", "cannot list the folder: Permission denied")
    assert (run.status, run.paths[1:]) == (1, ["open/a.py"])


def test_a_name_cannot_forge_a_line_or_steer_the_terminal(project: Project) -> None:
    plant(project, "a\n::error::\x1b[2J.py", os.fsdecode(b"b\xff.py"))
    assert project.lint().paths == [r"a\n::error::\x1b[2J.py", r"b\udcff.py"]
