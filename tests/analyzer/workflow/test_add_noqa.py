"""`--add-noqa`."""

import json
from pathlib import Path

import pytest

from tests.analyzer.workflow.programs import CLEAN, NO_BASE_CASE
from tests.analyzer.workflow.project import Project, Run, before_analysis, notebook

SILENCED = NO_BASE_CASE.replace("1)\n", "1)  # noqa: CPV101\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("f()", "f()  # noqa: CPV101"),
        ("f()  # why", "f()  # why  # noqa: CPV101"),
        ("f()  # noqa: E501 on purpose", "f()  # noqa: E501, CPV101 on purpose"),
        ("f(\n        n\n    )", "f(  # noqa: CPV101\n        n\n    )"),
        ("f() + \\\n        1", "f() + \\\n        1  # noqa: CPV101"),
        ('f("""\n    """)', 'f("""\n    """)  # noqa: CPV101'),
        ('f(f"""{(n,\n    n)}""")', 'f(f"""{(n,\n    n)}""")  # noqa: CPV101'),
        ("f('# noqa: E501')", "f('# noqa: E501')  # noqa: CPV101"),
        ("f()  # noqa", "f()  # noqa"),
    ],
)
def test_where_the_comment_goes(project: Project, before: str, after: str) -> None:
    project.write({"a.py": f"def f(n=0):\n    {before}\n"})
    assert project.lint("--add-noqa", "--quiet") == Run(0, "", "")
    assert Path("a.py").read_text() == f"def f(n=0):\n    {after}\n"
    assert project.lint("--extend-select", "CPV905").findings == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_all_other_bytes_stay(project: Project, encoding: str, newline: str) -> None:
    def saved(comment: str) -> bytes:
        lines = [
            f"# coding: {encoding.removesuffix('-sig')}",
            "\f",
            f"def é(): é()  # noqa: E1{comment} €",
            "x = 1",
        ]
        return newline.join(lines).encode(encoding)

    project.write({"a.py": saved("")})
    project.lint("--add-noqa")
    assert Path("a.py").read_bytes() == saved(", CPV101")


def test_adopting_a_project(project: Project) -> None:
    project.write(
        {"run.py": NO_BASE_CASE, "../real.py": NO_BASE_CASE, "clean.py": CLEAN, "broken.py": "x = (\n"}
    )
    Path("run.py").chmod(0o751)
    Path("link.py").symlink_to("../real.py")
    untouched = Path("clean.py").stat()
    run = project.run("c1pvass-lint", "--add-noqa")
    assert (run.status, run.codes, run.err) == (1, ["CPV001"], "Silenced 2 findings with # noqa.\n")
    assert Path("run.py").read_text() == Path("../real.py").read_text() == SILENCED
    assert (Path("run.py").stat().st_mode & 0o777, Path("link.py").is_symlink()) == (0o751, True)
    assert Path("clean.py").stat().st_mtime_ns == untouched.st_mtime_ns
    assert sorted(path.name for path in Path().iterdir()) == ["broken.py", "clean.py", "link.py", "run.py"]
    assert project.run("flake8", "--select", "CPV").findings == []


def test_a_file_that_changes_meanwhile_is_left_alone(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    command = project.script(before_analysis("open('a.py', 'a').write('x = 1')"))
    run = project.run(*command, "--add-noqa")
    assert (run.status, run.codes, Path("a.py").read_text()) == (2, ["CPV101"], NO_BASE_CASE + "x = 1")
    assert "a.py: the file changed while it was checked" in run.err


@pytest.mark.parametrize("as_one_string", [False, True])
@pytest.mark.parametrize("layout", [{"indent": 1, "ensure_ascii": False}, {"separators": (",", ":")}])
def test_a_notebook_keeps_its_layout(project: Project, layout: dict, as_one_string: bool) -> None:
    def saved(comment: str) -> bytes:
        code = f'  !ls\r\n  def f(s):\r\n      return f("🐍\\\\é: "){comment}\r\n  def g(): g(){comment}'
        source = code if as_one_string else code.splitlines(keepends=True)
        cells = ({"cell_type": "markdown", "source": code[:40]}, {"cell_type": "code", "source": source})
        return json.dumps(json.loads(notebook(*cells)), **layout).encode("utf-8-sig")

    project.write({"a.ipynb": saved("")})
    assert project.lint("--add-noqa").status == 0
    assert Path("a.ipynb").read_bytes() == saved("  # noqa: CPV101")
