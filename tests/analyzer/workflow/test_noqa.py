"""Comments that silence findings."""

import pytest

from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE
from tests.analyzer.workflow.project import Project

SILENCED = {
    "bare": "return spin(n)  # noqa",
    "code": "return spin(n)  # noqa: CPV101",
    "tight": "return spin(n)  # NOQA:E501,CPV101",
    "spaces": "return spin(n)  # noqa: E501 CPV101 on purpose",
    "prefix": "return spin(n)  # noqa: CPV1",
    "second_comment": "return spin(n)  # type: ignore  # noqa: CPV101",
    "backslash": "return spin(n) + \\\n        1  # noqa: CPV101",
    "string": 'return spin("""\n    """)  # noqa: CPV101',
    "file": "return spin(n)\n# flake8: noqa",
    "file_code": "return spin(n)\n# flake8: noqa: CPV101",
    "name": "return spin(n)  # noqa: no-base-case",
    "own_file": "return spin(n)\n# c1pvass-lint: noqa",
    "own_file_code": "return spin(n)\n# c1pvass-lint: noqa: CPV2, CPV101",
    "own_file_name": "return spin(n)\n#c1pvass-lint:noqa:no-base-case",
    "after_form_feed": "pass  # \f \u2028\n    return spin(n)  # noqa",
}
REPORTED = {
    "other_code": "return spin(n)  # noqa: CPV102",
    "other_tool": "return spin(n)  # noqa: E501",
    "no_space": "return spin(n)  #noqa",
    "line_above": "pass  # noqa\n    return spin(n)",
    "closing_bracket": "return spin(\n        n\n    )  # noqa",
    "own_file_other_code": "return spin(n)\n# c1pvass-lint: noqa: CPV102",
    "own_file_in_a_string": 'return spin(n)\n"""\n# c1pvass-lint: noqa\n"""',
    "file_comment_after_code": "return spin(n)  # flake8: noqa",
}


def write_all(project: Project) -> None:
    project.write(
        {f"{name}.py": f"def spin(n):\n    {body}\n" for name, body in (SILENCED | REPORTED).items()}
    )


def test_comments_work_as_in_flake8(project: Project) -> None:
    write_all(project)
    ours = project.lint()
    assert ours.paths == sorted(f"{name}.py" for name in REPORTED)
    assert project.run("flake8", "--select", "CPV", "--jobs", "1").findings == ours.findings


@pytest.mark.parametrize("command", ["c1pvass-lint", "flake8 --select CPV --jobs 1"])
def test_they_can_be_disabled(project: Project, command: str) -> None:
    write_all(project)
    run = project.run(*command.split(), "--disable-noqa")
    assert run.paths == sorted(f"{name}.py" for name in SILENCED | REPORTED)


def test_our_file_comment_leaves_flake8s_other_checks_on(project: Project) -> None:
    project.write({"a.py": f"# c1pvass-lint: noqa: CPV101\nimport os\n{NO_BASE_CASE}{MISSED_BASE_CASE}"})
    run = project.run("flake8", "--select", "F,CPV")
    assert (run.codes, "F401" in run.out) == (["CPV102"], True)


@pytest.mark.parametrize("names", [" counter-dropped", " no-base-cas", " E501, unused-import", "  CPV102"])
def test_a_name_silences_only_its_rule(project: Project, names: str) -> None:
    project.write({"a.py": f"def spin(n):\n    return spin(n)  # noqa:{names}\n"})
    assert project.lint().codes == ["CPV101"]


@pytest.mark.parametrize(
    ("code", "unused"),
    [
        ("x = 1  # noqa: CPV101", [(1, 16)]),
        ("x = 'é'  # noqa: E501, no-base-case, CPV2", [(1, 24), (1, 38)]),
        ("def f(): f()  # noqa: CPV101, CPV102", [(1, 31)]),
        ("# c1pvass-lint: noqa: CPV101, CPV102\ndef f(): f()", [(1, 31)]),
        ("# flake8: noqa: CPV102", [(1, 17)]),
        ("def f(): f() + \\\n  1  # noqa: CPV1", []),
        ("x = 1  # noqa", []),
        ("x = 1  # noqa: CPV901, CPV401, CPV302, CPV777, E501", []),
        ("x = 1  # noqa: CPV101, CPV905", []),
        ("x = '# noqa: CPV101'", []),
        ("x = (  # noqa: CPV001, CPV101", []),
    ],
)
def test_unused_comments(project: Project, code: str, unused: list[tuple[int, int]]) -> None:
    project.write({"a.py": code + "\n"})
    project.configure('ignore = ["CPV401"]\nper-file-ignores = { "a.py" = ["CPV3"] }')
    assert project.lint().findings == []
    run = project.lint("--extend-select", "CPV905")
    assert [finding[1:4] for finding in run.findings] == [(*place, "CPV905") for place in unused]


def test_flake8_reports_unused_comments_too(project: Project) -> None:
    project.write({"a.py": "def f(): f()  # noqa: CPV101, CPV102\n"})
    project.configure('extend-select = ["unused-noqa"]')
    expected = [("a.py", 1, 31, "CPV905", "unused noqa: CPV102 reports nothing here")]
    assert project.run("flake8").findings == project.lint().findings == expected


def test_a_file_comment_for_other_codes_leaves_ours(project: Project) -> None:
    project.write({"a.py": "# flake8: noqa: E501\ndef spin(n):\n    return spin(n)\n"})
    assert project.lint().codes == ["CPV101"]


@pytest.mark.parametrize(("comment", "status"), [("# noqa: CPV001", 0), ("# noqa: CPV101", 1)])
def test_a_file_that_does_not_tokenize(project: Project, comment: str, status: int) -> None:
    project.write({"a.py": f"x = (  {comment}\n"})
    assert project.lint().status == status
