"""Comments that silence findings."""

import pytest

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
    "after_form_feed": "pass  # \f \u2028\n    return spin(n)  # noqa",
}
REPORTED = {
    "other_code": "return spin(n)  # noqa: CPV102",
    "other_tool": "return spin(n)  # noqa: E501",
    "no_space": "return spin(n)  #noqa",
    "line_above": "pass  # noqa\n    return spin(n)",
    "closing_bracket": "return spin(\n        n\n    )  # noqa",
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


def test_flake8_can_disable_them(project: Project) -> None:
    write_all(project)
    run = project.run("flake8", "--select", "CPV", "--disable-noqa", "code.py")
    assert run.codes == ["CPV101"]


def test_a_file_comment_for_other_codes_leaves_ours(project: Project) -> None:
    project.write({"a.py": "# flake8: noqa: E501\ndef spin(n):\n    return spin(n)\n"})
    assert project.lint().codes == ["CPV101"]


@pytest.mark.parametrize(("comment", "status"), [("# noqa: CPV001", 0), ("# noqa: CPV101", 1)])
def test_a_file_that_does_not_tokenize(project: Project, comment: str, status: int) -> None:
    project.write({"a.py": f"x = (  {comment}\n"})
    assert project.lint().status == status
