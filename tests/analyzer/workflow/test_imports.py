"""What the command imports: never the project's modules, and little of anything else."""

import subprocess
import sys

import pytest

from tests.analyzer.workflow.programs import CLEAN, MISSED_BASE_CASE
from tests.analyzer.workflow.project import Project

DEPENDENCIES = {
    "astroid",
    "libcst",
    "pygls",
    "gitmatch",
    "rich",
    "tomli",
    "yaml",
    "z3",
    "c1pvass",
    "c1pvass_frontend",
}
OPTIONAL_IMPORTS = {"gi", "hyperscan", "re2", "typing_extensions"}
MARK = "open('imported', 'a').write(__name__ + ' ')\n"


def shadow(project: Project, names: set[str], folder: str = ".") -> None:
    """Give the project a fault, and modules that leave a mark if they are run."""
    project.write({f"{folder}/{name}.py": MARK for name in names})
    project.write({f"{folder}/a.py": MISSED_BASE_CASE, ".gitignore": "*.log\n"})
    project.configure('per-file-ignores = { "tests/" = ["CPV1"] }')


def standard_library() -> set[str]:
    """All of it, except what Python loads for `-m` before any package gets a say."""
    code = "import runpy, sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True, check=True)
    return set(sys.stdlib_module_names) - set(loaded.stdout.split())


def test_python_m_never_imports_the_project(project: Project) -> None:
    shadow(project, standard_library() | DEPENDENCIES | OPTIONAL_IMPORTS)
    run = project.run(sys.executable, "-m", "c1pvass_lint", "--format", "full", "--jobs", "2")
    assert not (project.root / "imported").exists()
    assert (run.codes, run.err) == (["CPV102"], "")


def test_spawned_workers_never_import_the_project(project: Project) -> None:
    """This is how workers start on macOS and Windows."""
    shadow(project, standard_library() | DEPENDENCIES | OPTIONAL_IMPORTS)
    spawn = (
        "from c1pvass_lint.runner import workers as w; w._CONTEXT = w.multiprocessing.get_context('spawn')"
    )
    run = project.run(*project.script(spawn))
    assert not (project.root / "imported").exists()
    assert (run.codes, run.err) == (["CPV102"], "")


@pytest.mark.parametrize(
    ("command", "folder"),
    [
        ([sys.executable, "-m", "flake8", "--select", "CPV"], "."),
        (["pylint", "--load-plugins", "c1pvass_lint.pylint", "--disable=all", "--enable=c1pvass"], "src"),
    ],
    ids=["flake8", "pylint"],
)
def test_plugins_never_import_the_project(project: Project, command: list[str], folder: str) -> None:
    shadow(project, {"libcst", "gitmatch", "tomli", "yaml", "z3", "fractions"} | OPTIONAL_IMPORTS, folder)
    run = project.run(*command, f"{folder}/a.py")
    assert not (project.root / "imported").exists()
    assert "orderings(0)" in run.out


def test_a_file_without_recursion_imports_nothing_heavy(project: Project) -> None:
    project.write({"a.py": CLEAN, ".gitignore": "*.log\n", "pyproject.toml": "[project]\nname = 'a'\n"})
    run = project.run(*project.script("import atexit; atexit.register(lambda: print(*sys.modules))"), "a.py")
    heavy = DEPENDENCIES - {"c1pvass_frontend"} | {"json", "multiprocessing"}
    assert run.status == 0
    assert heavy & set(run.out.split()) == set()
    assert "c1pvass_lint.rules.cpv" not in run.out
