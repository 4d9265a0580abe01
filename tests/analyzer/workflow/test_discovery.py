"""Which files a run checks."""

import errno
import ntpath
import os
import random
from pathlib import Path
from types import SimpleNamespace

import pytest

from c1pvass_lint.project import choices, paths, patterns
from c1pvass_lint.project.settings import Settings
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


def test_scripts_are_known_by_their_shebang(project: Project) -> None:
    python = [
        "/usr/bin/python3",
        "/usr/bin/env python",
        " /opt/bin/python3.12 -u\r",
        "/usr/bin/env -S pypy3 -O",
    ]
    python += ["/usr/bin/env -S uv run --script"]
    others = ["/bin/sh", "/usr/bin/python2", "/opt/python/bin/perl", "/usr/bin/env python-wrapper"]
    project.write(
        {f"bin/{number}": f"#!{line}\n{NO_BASE_CASE}" for number, line in enumerate(python + others)}
    )
    project.write({"tool.py.in": "#!/usr/bin/python3\n@CODE@\n", "blob": b"\0\xff", "empty": ""})
    os.mkfifo("pipe")
    assert project.run("c1pvass-lint").paths == [f"bin/{number}" for number in range(len(python))]


def test_extend_include_and_extend_exclude(project: Project) -> None:
    plant(project, "a.py", "app.wsgi", "b.tac", "old/a.wsgi", "x_pb2.py", "y_gen.py")
    project.configure('extend-include = ["*.wsgi"]\nexclude = ["old/"]\nextend-exclude = ["*_pb2.py"]')
    assert project.lint().paths == ["a.py", "app.wsgi", "y_gen.py"]
    assert project.files("--extend-include", "*.tac", "--extend-exclude", "*_gen.py") == [
        "a.py",
        "app.wsgi",
        "b.tac",
    ]
    assert project.files("--exclude", "*.py") == ["app.wsgi", "old/a.wsgi"]


def test_gitignore_can_be_set_aside(project: Project) -> None:
    plant(project, "a.py", "out/b.py", ".venv/c.py")
    project.write({".gitignore": "out\n"})
    assert project.files("--no-respect-gitignore") == ["a.py", "out/b.py"]


def test_naming_a_folder_whose_content_is_excluded_checks_it(project: Project) -> None:
    plant(project, "gen/a.py", "gen/a_pb2.py")
    project.configure('exclude = ["gen/**", "*_pb2.py", "[unclosed"]')
    assert (project.files(), project.files("gen")) == ([], ["gen/a.py"])


@pytest.mark.parametrize("seed", range(40))
def test_force_exclude_agrees_with_the_walk(project: Project, seed: int) -> None:
    pick = random.Random(seed)
    folders = ["", "gen/", "gen/sub/", "src/", "src/gen/", "src/gen/sub/", "build/"]
    files = sorted(folder + name for folder in folders for name in ("a.py", "keep.py"))
    pool = ["gen", "gen/", "gen/*", "gen/**", "/src", "sub/", "*.py", "a.py", "keep.py", "gen/keep.py", "*/"]
    plant(project, *files)
    for folder in ["", *pick.sample(folders[1:], 2)]:
        chosen = [pick.choice(["", "", "!"]) + pick.choice(pool) for _ in range(pick.randrange(4))]
        project.configure(f"exclude = {chosen}", folder or ".")
    assert project.files("--force-exclude", *files) == project.files()


def test_a_repository_is_not_excluded_by_the_project_around_it(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    plant(project, "vendor/lib/a.py", "vendor/lib/.git/HEAD")
    project.configure('exclude = ["vendor/"]')
    project.configure("", "vendor/lib")
    assert project.files("--force-exclude", "vendor/lib/a.py") == project.files() == []
    monkeypatch.chdir("vendor/lib")
    assert project.files("--force-exclude", "a.py") == project.files() == ["a.py"]


def test_patterns_match_the_paths_of_windows(monkeypatch: pytest.MonkeyPatch) -> None:
    """Staged with that system's own path functions."""
    windows = SimpleNamespace(path=ntpath, sep="\\", fsencode=os.fsencode)
    for module in (choices, paths, patterns):
        monkeypatch.setattr(module, "os", windows)
    table = {"exclude": ["src/gen/", r".\old.py", r"C:\app\lib\*.py", r"\[x\].py"]}
    excluded = Settings().overridden_by(choices.read_choices(table, r"C:\app")).excluded
    listed = [r"C:\app\src\gen\a.py", r"c:\App\old.py", r"C:\app\lib\a.py", r"C:\app\src\[x].py"]
    others = [r"C:\app\src\old.py", r"C:\app\lib\sub\a.py"]
    assert list(filter(excluded.matches, listed + others)) == listed
