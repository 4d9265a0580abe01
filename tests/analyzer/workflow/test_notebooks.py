"""Jupyter notebooks."""

import json
import pickle
import re

import pytest

from c1pvass_frontend.notebook import Notebook
from c1pvass_lint import Note, Span, lint_path, lint_source
from c1pvass_lint.runner.cells import by_cell
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE, UNCOUNTED_RETRY
from tests.analyzer.workflow.project import Project, Run, notebook

TITLE = {"cell_type": "markdown", "source": "def f(): f()"}
RETRY = notebook(TITLE, "%matplotlib inline\nimport os", "", "# Try again.\n" + UNCOUNTED_RETRY)
"""CPV201 in cell 4, at 8:16."""


def places(run: Run) -> list[str]:
    return re.findall(r"^a\.ipynb:(.*?: CPV\d+)", run.out, re.MULTILINE)


def test_a_finding_is_the_same_as_in_a_file_but_by_cell(project: Project) -> None:
    project.write({"a.ipynb": RETRY, "a.py": "# Try again.\n" + UNCOUNTED_RETRY})
    for flags in ([], ["--format", "full"]):
        run = project.run("c1pvass-lint", *flags, "a.ipynb")
        assert (run.status, places(run)) == (1, ["cell 4:8:16: CPV201"])
        as_a_file = run.out.replace(".ipynb:cell 4", ".py").replace("cell 4, ", "")
        assert as_a_file == project.lint(*flags, "a.py").out


def test_a_cycle_across_cells(project: Project) -> None:
    limited = UNCOUNTED_RETRY.replace("fetch(get, attempt)", "again(get, attempt)")
    cells = notebook("x = 1\ny = 2", limited, "def again(get, attempt):\n    return fetch(get, attempt)")
    project.write({"a.ipynb": cells})
    (finding,) = lint_path("a.ipynb")
    assert (2, 2) in [(note.span.cell, note.span.line) for note in finding.related]


@pytest.mark.parametrize(
    ("sentence", "reworded"),
    [
        ("the limit on line 4 is missed", "the limit on line 2 is missed"),
        ("from line 1 to line 3", "from line 1 of cell 2 to line 1"),
        ("lines 2, 3 and 4", "lines 2 of cell 2, 1 and 2"),
        ("line 4 of util.py, and `say('line 4')`", "line 4 of util.py, and `say('line 4')`"),
    ],
)
def test_a_sentence_counts_lines_by_cell(sentence: str, reworded: str) -> None:
    source = Notebook("a.ipynb", notebook(TITLE, "a\nb", "c\nd"))
    assert by_cell(Note(Span("a.ipynb", 3, 1, 3, 2), sentence), source).message == reworded


def test_findings_are_in_the_order_of_cells(project: Project) -> None:
    project.write({"a.ipynb": notebook(MISSED_BASE_CASE, *[""] * 8, NO_BASE_CASE), "b.py": ""})
    assert places(project.lint()) == ["cell 1:4:20: CPV102", "cell 10:2:12: CPV101"]


def test_json(project: Project) -> None:
    project.write({"a.ipynb": RETRY})
    document = json.loads(project.lint("--format", "json", "--report").out)
    (finding,), (function,) = document["findings"], document["functions"]
    found = [finding, finding["related"][0], function, function["checks"][0]]
    assert [(each["cell"], each["line"]) for each in found] == [(4, 8), (4, 3), (4, 2), (4, 3)]


def test_code_hosts_get_the_cell_in_the_message(project: Project) -> None:
    project.write({"a.ipynb": RETRY})
    github = project.lint("--format", "github").out
    assert github.startswith("::error file=a.ipynb,line=1,endLine=1,")
    assert "::a.ipynb:cell 4:8:16: CPV201 " in github
    (issue,) = json.loads(project.lint("--format", "gitlab").out)
    assert issue["location"] == {"path": "a.ipynb", "lines": {"begin": 1, "end": 1}}
    assert issue["description"].startswith("CPV201 cell 4, line 8: ")
    (result,) = json.loads(project.lint("--format", "sarif").out)["runs"][0]["results"]
    (location,) = result["locations"]
    assert result["message"]["text"].startswith("cell 4, line 8: ")
    assert location["physicalLocation"]["region"]["startLine"] == 1
    assert (location["properties"]["cell"], location["properties"]["cellRegion"]["startLine"]) == (4, 8)


@pytest.mark.parametrize(
    "code",
    [
        "!pip install a \\\n    b 'unclosed",
        "files, n = !ls (\nhome = %env HOME",
        "for name in names:\n    !rm {name}\n    %cd -",
        "spin?\n??os.path\nnp.*load*?",
        "pip install a\nls -la",
        "%%time\nx = 1",
        "%%capture out",
        "%timeit -n 3 for x in y: pass",
        "x = (1\n% 2\n!= 3)",
        "x = 1 \\\n% 2",
        's = """\n!not a magic \\""" (\n%%bash\n"""  # (',
        "time += (\n1)\ncat = 1\nrun (1,\n2)",
        "await asyncio.sleep(1)",
    ],
)
def test_ipythons_syntax_keeps_the_rest_of_the_cell_in_place(project: Project, code: str) -> None:
    project.write({"a.ipynb": notebook(f"{code}\n{NO_BASE_CASE}")})
    assert places(project.lint()) == [f"cell 1:{len(code.splitlines()) + 2}:12: CPV101"]


def test_a_timed_statement_is_code(project: Project) -> None:
    count = "def count(n):\n    return 0 if n <= 0 else 1 + count(n - 1)"
    project.write({"a.ipynb": notebook(count, "%time total = count(50000)")})
    run = project.lint("--format", "full")
    assert places(run) == ["cell 2:1:15: CPV103"]
    assert "1 | %time total = count(50000)" in run.out


def test_an_indented_cell(project: Project) -> None:
    project.write({"a.ipynb": notebook("x = 1", "  def f(): f()")})
    assert places(project.lint()) == ["cell 2:1:12: CPV101"]


@pytest.mark.parametrize(
    "content",
    [
        notebook(
            "%%bash\nf() { f; }", "\n%%writefile a.py\n" + NO_BASE_CASE, {"cell_type": "raw", "source": "("}
        ),
        notebook(
            {"cell_type": "code", "source": "SELECT 1 a", "metadata": {"vscode": {"languageId": "sql"}}}
        ),
        notebook("f <- function(n) f(n)", kernelspec={"language": "R"}),
        notebook("def f(): f()  # noqa: CPV101"),
        notebook("# c1pvass-lint: noqa: CPV101", NO_BASE_CASE),
        notebook(),
        "",
    ],
)
def test_what_is_not_reported(project: Project, content: str) -> None:
    project.write({"a.ipynb": content})
    assert project.lint() == Run(0, "", "")


@pytest.mark.parametrize(
    ("content", "finding"),
    [
        (notebook("x = 1", "%time\ny = = 2"), "cell 2:2:5: CPV001 syntax error"),
        (notebook("x = 1", "f(1,", "y = 2"), "cell 2:1:2: CPV001 syntax error"),
        ('{\n<<<<<<< HEAD\n"cells": []}', "2:1: CPV001 the notebook is not valid JSON"),
        ('{"worksheets": []}', "1:1: CPV001 the notebook is in format 3"),
        ("[]", "1:1: CPV001 this is not a Jupyter notebook: it has no list of cells"),
        ('{"cells": [1]}', "1:1: CPV001 this is not a Jupyter notebook: cell 1 has no known cell_type"),
        (
            notebook({"cell_type": "code", "source": [1]}),
            "1:1: CPV001 this is not a Jupyter notebook: the source",
        ),
        (notebook("é").encode("cp1252"), "1:1: CPV001 byte 0xe9 is not valid UTF-8"),
        ("[" * 200_000, "1:1: CPV001 this is not a Jupyter notebook"),
    ],
    ids=lambda value: value[:30] if "CPV" in str(value) else "",
)
def test_a_broken_notebook_names_the_cause(project: Project, content: str | bytes, finding: str) -> None:
    project.write({"a.ipynb": content})
    run = project.lint("--format", "full")
    assert (run.status, run.err) == (1, "")
    assert run.out.startswith(f"a.ipynb:{finding}")


def test_pictures_do_not_count_against_the_size_limit(project: Project) -> None:
    cell = {
        "cell_type": "code",
        "source": NO_BASE_CASE,
        "outputs": [{"data": {"image/png": "A" * 11_000_000}}],
    }
    project.write({"a.ipynb": notebook(cell)})
    assert places(project.lint()) == ["cell 1:2:12: CPV101"]


def test_an_unsaved_notebook_or_cell(project: Project) -> None:
    command = ("c1pvass-lint", "--stdin-filename", "a.ipynb")
    assert places(project.run(*command, stdin=RETRY.encode("utf-8-sig"))) == ["cell 4:8:16: CPV201"]
    assert places(project.run(*command, stdin=NO_BASE_CASE.encode())) == ["2:12: CPV101"]


def test_a_notebook_under_another_name(project: Project) -> None:
    project.write({"A.IPYNB": RETRY, "a.json": RETRY, "data.py": '{"nbformat": None}'})
    run = project.run("c1pvass-lint", ".", "a.json", "-", stdin=RETRY.encode())
    assert run.paths == ["A.IPYNB:cell 4", "a.json:cell 4", "stdin:cell 4"]


def test_a_span_in_a_cell_is_a_value() -> None:
    first, second = (
        finding.span for finding in lint_source(notebook("def f(): f()", "def g(): g()"), "a.ipynb")
    )
    assert (first.cell, second.cell, tuple(first)) == (1, 2, tuple(second))
    assert first != second
    assert len({first, second, pickle.loads(pickle.dumps(second)), second._replace(line=1)}) == 2
