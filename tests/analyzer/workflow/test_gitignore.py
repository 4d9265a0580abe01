"""The walk, held to the real git."""

import random
import shutil

import pytest

from tests.analyzer.workflow.project import Project

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")

FOLDERS = ["", "a/", "gen/", "a/gen/", "gen/a/", "a/b/gen/", "a1/", "[a]/"]
NAMES = ["m.py", "keep.py", "a1.py", "é.py", "#a.py", "!a.py", "a b.py", "A.py", "-.py"]
COMMON_PARTS = ["*", "**", "a", "b", "gen", "*.py", "m.py", "keep.py"]
RARE_PARTS = [
    *("a?", "?.py", "??.py", "**.py", "***", ".", "a b.py", "#a.py", "[a", "é*"),
    *("[!a]*", "[^a]*", "[a-m]*", "[a-]*", "[]a[]*", "a[[:digit:]]*", "[[:upper:]]*", "[[:none:]]*"),
    *(r"\[a]", r"\#a.py", r"\!a.py", r"a\ b.py", r"[\-]*"),
]
PLACES = [
    ".gitignore",
    ".gitignore",
    "a/.gitignore",
    "gen/.gitignore",
    ".git/info/exclude",
    "../home/git/ignore",
]


@pytest.fixture
def repository(project: Project) -> Project:
    project.git("init")
    project.write({folder + name: "" for folder in FOLDERS for name in NAMES})
    return project


def seen_by_git(project: Project) -> list[str]:
    listed = project.git("ls-files", "-z", "--others", "--exclude-standard").split("\0")
    return sorted(path for path in listed if path.endswith(".py"))


def pattern(pick: random.Random) -> str:
    parts = (
        pick.choice(pick.choice([COMMON_PARTS, COMMON_PARTS, RARE_PARTS])) for _ in range(pick.randint(1, 3))
    )
    return (
        pick.choice(["", "", "!"])
        + pick.choice(["", "", "/"])
        + "/".join(parts)
        + pick.choice(["", "", "/", " "])
    )


def test_generated_patterns(repository: Project) -> None:
    outcomes = set()
    for seed in range(150):
        pick = random.Random(seed)
        lists = dict.fromkeys(PLACES, "")
        for _ in range(pick.randint(1, 8)):
            lists[pick.choice(PLACES)] += pattern(pick) + pick.choice(["\n", "\r\n"])
        repository.write(lists)
        expected = seen_by_git(repository)
        assert repository.files() == expected, lists
        outcomes.add(tuple(expected))
    assert len(outcomes) > 50


@pytest.mark.parametrize(
    ("lines", "kept"),
    [("*\n!*/\n!*.py", "a/m.py"), ("gen/**\n!gen/keep.py", "gen/keep.py"), ("*[[:digit:]].py", "a1/m.py")],
)
def test_through_the_installed_command(repository: Project, lines: str, kept: str) -> None:
    repository.write({".gitignore": lines})
    run = repository.run("c1pvass-lint", "--show-files")
    assert (run.out.splitlines(), run.err) == (seen_by_git(repository), "")
    assert kept in run.out.splitlines()


def test_gits_own_settings(repository: Project) -> None:
    repository.write({"../home/my list": "a.py\n", "../home/git/ignore": "m.py\n", "a/.gitignore": "KEEP.PY"})
    repository.git("config", "--global", "core.excludesFile", "~/my list")
    repository.git("config", "core.ignoreCase", "true")
    assert repository.files() == seen_by_git(repository)
    assert {"A.py", "m.py", "a/keep.py"} & set(repository.files()) == {"m.py"}


def test_a_linked_work_tree_shares_the_exclude_file(
    repository: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    repository.git("commit", "--allow-empty", "-m", "start")
    repository.git("worktree", "add", "../linked")
    repository.write({".git/info/exclude": "/src/m.py", "../linked/src/m.py": "", "../linked/src/n.py": ""})
    monkeypatch.chdir("../linked/src")
    assert repository.files() == seen_by_git(repository) == ["n.py"]
