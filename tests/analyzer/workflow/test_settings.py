"""`pyproject.toml`, and the flags that override it."""

import json

import pytest

from c1pvass_lint.options import Options
from c1pvass_lint.runner import check
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE, UNCHECKED_DEPTH, UNCOUNTED_RETRY
from tests.analyzer.workflow.project import Project, code_blocks, docs_page

THREE_FAULTS = NO_BASE_CASE + MISSED_BASE_CASE + UNCOUNTED_RETRY
IGNORING_101 = '[tool.c1pvass-lint]\nignore = ["CPV101"]\n'


@pytest.mark.parametrize(
    ("table", "flags", "codes"),
    [
        ("", "", "101 102 201"),
        ('select = ["CPV1"]', "", "101 102"),
        ("select = []", "", ""),
        ('ignore = ["base-case-missed", "cpv2"]', "", "101"),
        ('select = ["CPV101"]\nextend-select = ["CPV2"]', "", "101 201"),
        ('select = ["CPV102"]\nignore = ["CPV1"]', "", "102"),
        ('select = ["CPV1"]\nignore = ["CPV102"]', "", "101"),
        ('select = ["CPV1"]\nignore = ["CPV1"]', "", ""),
        ("", "--select CPV101,CPV201", "101 201"),
        ("", "--ignore CPV101 --ignore CPV102", "201"),
        ('select = ["CPV101"]\nextend-select = ["CPV2"]', "--select CPV102", "102"),
        ('select = ["CPV101"]\nextend-select = ["CPV2"]', "--extend-select CPV102", "101 102 201"),
        ('ignore = ["CPV101"]', "--select CPV1", "101 102"),
        ('ignore = ["CPV101"]', "--ignore CPV102", "101 201"),
        ('select = ["CPV101", "CPV2"]', "--ignore CPV1", "201"),
        ('ignore = ["CPV101"]', "--extend-ignore CPV102", "201"),
        ('ignore = ["CPV101"]\nextend-ignore = ["CPV2"]', "", "102"),
        ('extend-ignore = ["CPV2"]', "--ignore CPV101", "102 201"),
        ('ignore = ["CPV101"]', "--isolated", "101 102 201"),
        ("not toml", "--isolated --ignore CPV1", "201"),
    ],
)
def test_choosing_rules(project: Project, table: str, flags: str, codes: str) -> None:
    project.write({"a.py": THREE_FAULTS})
    project.configure(table)
    run = project.lint(*flags.split())
    assert (run.codes, run.err) == ([f"CPV{number}" for number in codes.split()], "")


def test_opt_in_rules_are_off_until_selected(project: Project) -> None:
    project.write({"a.py": UNCHECKED_DEPTH})
    assert project.lint().codes == []
    assert project.lint("--extend-select", "CPV9").codes == ["CPV901"]


def test_each_file_follows_the_nearest_table(project: Project, monkeypatch: pytest.MonkeyPatch) -> None:
    project.write(dict.fromkeys(["a.py", "own/deep/a.py", "plain/a.py"], THREE_FAULTS))
    project.write({"plain/pyproject.toml": '[project]\ndependencies = ["c1pvass-lint"]\n'})
    project.configure('select = ["CPV101"]')
    project.configure('ignore = ["CPV1"]', "own")
    assert project.lint().codes == ["CPV101", "CPV201", "CPV101"]
    monkeypatch.chdir("own/deep")
    assert project.lint("../../a.py").codes == ["CPV101"]


def test_per_file_ignores(project: Project) -> None:
    project.write(dict.fromkeys(["src/a.py", "src/a_test.py", "tests/unit/a.py"], THREE_FAULTS))
    project.configure('per-file-ignores = { "tests/" = ["CPV1"], "*_test.py" = ["CPV101", "CPV201"] }')
    assert project.lint("src/a.py").codes == ["CPV101", "CPV102", "CPV201"]
    assert project.lint("src/a_test.py").codes == ["CPV102"]
    assert project.lint("tests").codes == ["CPV201"]
    assert project.lint("tests", "--per-file-ignores", "a.py:CPV101,CPV2").codes == ["CPV102"]


def test_numbers_reach_the_analysis(project: Project, monkeypatch: pytest.MonkeyPatch) -> None:
    seen: list[Options] = []
    analyse = check.analyse
    monkeypatch.setattr(check, "analyse", lambda *given: seen.append(given[1]) or analyse(*given))
    project.write({"a.py": ""})
    project.configure("recursion-limit = 50\nsearch-budget = 7")
    project.lint()
    project.lint("--search-budget", "0")
    assert [(options.recursion_limit, options.search_budget) for options in seen] == [(50, 7), (50, 0)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_settings_as_editors_save_them(project: Project, encoding: str, newline: str) -> None:
    saved = f"{IGNORING_101}# é\n".replace("\n", newline).encode(encoding)
    project.write({"a.py": THREE_FAULTS, "pyproject.toml": saved})
    assert project.lint().codes == ["CPV102", "CPV201"]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (
            "[tool.c1pvass-lint]\nextend_select = []",
            "unknown key 'extend_select'; did you mean 'extend-select'?",
        ),
        ("[tool.c1pvass-lint]\nzzz = 1", "the keys are select, extend-select,"),
        ('[tool.c1pvass-lint]\nignore = ["CPV120"]', "ignore: unknown rule 'CPV120'; did you mean 'CPV102'?"),
        ('[tool.c1pvass-lint]\nignore = [""]', "ignore: unknown rule ''"),
        ('[tool.c1pvass-lint]\nselect = "CPV101"', "select: expected a list of strings"),
        ("[tool.c1pvass-lint]\nexclude = [1]", "exclude: expected a list of strings"),
        ('[tool.c1pvass-lint]\nexclude = ["[z-a]"]', "exclude: '[z-a]' is not a valid pattern"),
        ("[tool.c1pvass-lint]\nrecursion-limit = true", "expected a whole number from 1 up, not True"),
        ("[tool.c1pvass-lint]\nper-file-ignores = []", "per-file-ignores: expected a table"),
        ('[tool.c1pvass-lint.per-file-ignores]\n"x" = ["CPV7"]', "per-file-ignores: unknown rule 'CPV7'"),
        ('[tool.c1pvass-lint.per-file-ignores]\n"!" = ["CPV"]', "'!' is not a valid pattern"),
        ("[tool.c1pvass_lint]", "did you mean [tool.c1pvass-lint]?"),
        ("[tool]\nc1pvass-lint = 1", "must be a table"),
        ("[tool.c1pvass-lint]\nselect = [,]", "not valid TOML: Invalid value (at line 2"),
        (IGNORING_101.encode("utf-16"), "not saved as UTF-8"),
    ],
)
def test_wrong_settings_cost_only_their_files(project: Project, content: str | bytes, complaint: str) -> None:
    project.write(dict.fromkeys(["bad/a.py", "bad/b.py", "good/a.py"], NO_BASE_CASE))
    project.write({"bad/pyproject.toml": content})
    run = project.lint()
    assert (run.status, run.paths, run.err.count("\n")) == (2, ["good/a.py"], 1)
    assert run.err.startswith("c1pvass-lint: error: bad/pyproject.toml: ")
    assert complaint in run.err


def test_a_broken_pyproject_that_is_not_ours_is_left_alone(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE, "pyproject.toml": "name = {{ cookiecutter.name }}"})
    assert project.lint().status == 1


def test_the_documented_table_works(project: Project) -> None:
    (table,) = code_blocks(docs_page("settings.md"), "toml")
    project.write(dict.fromkeys(["a.py", "a_pb2.py", "generated/a.py", "tests/a.py"], NO_BASE_CASE))
    project.write({"pyproject.toml": table})
    document = json.loads(project.lint("--format", "json").out)
    assert ([finding["path"] for finding in document["findings"]], document["errors"]) == (["a.py"], [])


@pytest.mark.parametrize("header", ["", "[tool.c1pvass-lint]\n"])
def test_config_governs_every_file(project: Project, header: str) -> None:
    project.write(dict.fromkeys(["a.py", "old.py", "own/a.py"], THREE_FAULTS))
    project.write({"ci/lint.toml": f'{header}select = ["CPV101"]\nexclude = ["/old.py"]\n'})
    project.configure('select = ["CPV2"]', "own")
    run = project.run("c1pvass-lint", "--config", "ci/lint.toml")
    assert (run.paths, run.codes) == (["a.py", "own/a.py"], ["CPV101"] * 2)
    assert project.lint("--config", "ci/lint.toml", "--select", "CPV102").codes == ["CPV102"] * 2


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("gone.toml", "gone.toml: cannot read the file: No such file or directory"),
        ("pyproject.toml", "pyproject.toml: there is no table [tool.c1pvass-lint]"),
        ("lint.toml", "lint.toml: unknown key 'selct'; did you mean 'select'?"),
    ],
)
def test_a_wrong_config_is_named(project: Project, name: str, complaint: str) -> None:
    project.write({"a.py": NO_BASE_CASE, "pyproject.toml": "[project]", "lint.toml": "selct = []"})
    run = project.lint("--config", name)
    assert (run.status, run.out, run.err) == (2, "", f"c1pvass-lint: error: {complaint}\n")
