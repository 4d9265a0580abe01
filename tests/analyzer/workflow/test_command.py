"""The command line: output, exit status, wrong usage and standard input."""

import json
import re
import shutil
import sys
from xml.etree import ElementTree

import pytest

import c1pvass
from c1pvass_lint import __version__
from c1pvass_lint.rules import RULES
from tests.analyzer.workflow.programs import CLEAN, MISSED_BASE_CASE, NO_BASE_CASE, UNCOUNTED_RETRY
from tests.analyzer.workflow.project import Project, Run

COUNTED_RETRY = UNCOUNTED_RETRY.replace("fetch(get, attempt)", "fetch(get, attempt + 1)")


def test_clean_code_prints_nothing(project: Project) -> None:
    project.write({"a.py": CLEAN, "empty.py": ""})
    assert project.lint() == Run(0, "", "")


@pytest.mark.parametrize("command", [["c1pvass-lint"], [sys.executable, "-m", "c1pvass_lint"]])
def test_findings_are_sorted_lines(project: Project, command: list[str]) -> None:
    project.write({"z.py": NO_BASE_CASE, "my src/a b.py": MISSED_BASE_CASE + "\n" * 5 + NO_BASE_CASE})
    run = project.run(*command, "z.py", "my src/")
    assert (run.status, run.err) == (1, "")
    assert [finding[:4] for finding in run.findings] == [
        ("my src/a b.py", 4, 20, "CPV102"),
        ("my src/a b.py", 11, 12, "CPV101"),
        ("z.py", 2, 12, "CPV101"),
    ]
    assert len(run.out.splitlines()) == 3


def test_a_file_that_does_not_parse_is_a_finding(project: Project) -> None:
    project.write({"a.py": "x = 1\ndef f(:\n", "b.py": NO_BASE_CASE})
    run = project.lint()
    assert (run.status, run.codes, run.findings[0][1]) == (1, ["CPV001", "CPV101"], 2)
    assert project.lint("--ignore", "CPV001").codes == ["CPV101"]


def test_a_missing_path_does_not_stop_the_others(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    run = project.lint("gone.py", "--exit-zero", "a.py")
    assert (run.status, run.paths) == (2, ["a.py"])
    assert run.err == "c1pvass-lint: error: gone.py: no such file or folder\n"


def test_exit_zero_still_reports(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    run = project.lint("--exit-zero")
    assert (run.status, run.codes) == (0, ["CPV101"])


def test_a_folder_without_python_gets_a_warning(project: Project) -> None:
    assert project.lint() == Run(0, "", "c1pvass-lint: warning: no Python files to check\n")


def test_quiet_leaves_findings_and_errors(project: Project) -> None:
    assert project.lint("--quiet") == Run(0, "", "")
    project.write({"a.py": NO_BASE_CASE})
    assert project.lint("-q", "a.py", "gone.py") == project.lint("a.py", "gone.py")


@pytest.mark.parametrize("job", ["--format full", "--format sarif", "--explain CPV1", "--model é.py:spin"])
def test_output_file_holds_what_would_be_printed(project: Project, job: str) -> None:
    project.write({"é.py": NO_BASE_CASE})
    printed = project.lint(*job.split())
    run = project.run("c1pvass-lint", *job.split(), "--output-file", "new/out", PYTHONIOENCODING="ascii")
    assert run == Run(printed.status, "", "")
    assert (project.root / "new/out").read_text("utf-8") == printed.out != ""


def test_async_as_a_name_is_explained(project: Project) -> None:
    uses = ["async = 1", "def f(async=False): pass", "x.cuda(async=True)", "from a.async import b"]
    uses += ["if async and x: pass", "asyncio.async(f())", "await = 1", "x.await()"]
    project.write({f"{number}.py": f"{use}\n" for number, use in enumerate(uses)})
    project.write({"y.py": "async def f(:\n", "z.py": "async f(): await g('async')\n"})
    explained = ["is a keyword since Python 3.7" in finding[4] for finding in project.lint().findings]
    assert explained == [True] * len(uses) + [False, False]


def test_a_working_folder_that_was_removed(project: Project) -> None:
    project.root.rmdir()
    assert project.lint() == Run(2, "", "c1pvass-lint: error: the working folder no longer exists\n")


def test_statistics_never_corrupt_a_document(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE, "b.py": NO_BASE_CASE, "c.py": MISSED_BASE_CASE})
    counts = "2     CPV101 no-base-case\n1     CPV102 base-case-missed\n"
    assert project.lint("--statistics").out == project.lint().out + counts
    run = project.lint("--statistics", "--format", "json")
    assert (len(json.loads(run.out)["findings"]), run.err) == (3, counts)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("--selct CPV101", "unrecognized arguments: --selct"),
        ("--select CPV210", "--select: unknown rule 'CPV210'; did you mean 'CPV201'?"),
        ("--ignore no-basecase", "did you mean 'no-base-case'?"),
        ("--select ,", "--select: name at least one rule"),
        ("--format xml", "invalid choice: 'xml'"),
        ("--format dot", "--format dot needs --model"),
        ("--jobs 0", "expected auto or a whole number from 1 up, not '0'"),
        ("--search-budget -1", "--search-budget: expected a whole number from 0 up, not -1"),
        ("--per-file-ignores tests", "expected PATTERN:RULES"),
        ("--stdin-filename b.py a.py", "--stdin-filename needs the path -"),
        ("--report --format sarif", "--report writes only"),
        ("--explain CPV1O1", "did you mean 'CPV101'?"),
        ("--explain CPV101 a.py", "take no other paths"),
        ("--config a.toml --isolated", "contradict each other"),
        ("--add-noqa -", "cannot read standard input"),
        ("--add-noqa --disable-noqa", "contradict each other"),
        ("--output-file a.py/out.txt", "--output-file: cannot write a.py/out.txt"),
        ("--model a.py", "expected PATH:FUNCTION"),
        ("--model a.py:spin --format full", "--model writes only"),
        ("--model gone.py:spin", "gone.py:1:1: cannot read the file"),
        ("--model a.py:nowhere", "nowhere"),
    ],
)
def test_wrong_usage_is_named_in_one_line(project: Project, arguments: str, complaint: str) -> None:
    project.write({"a.py": NO_BASE_CASE})
    run = project.lint(*arguments.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert complaint in run.err
    assert "internal error" not in run.err


def test_version_and_help(project: Project) -> None:
    assert project.run("c1pvass-lint", "--version") == Run(0, f"c1pvass-lint {__version__}\n", "")
    run = project.run("c1pvass-lint", "--help")
    assert run.status == 0
    assert all(rule.code in run.out and rule.name in run.out for rule in RULES.values())


def test_standard_input_stands_for_the_named_file(project: Project) -> None:
    project.write({"app/a.py": CLEAN})
    project.configure('ignore = ["CPV101"]', "app")
    buffer = (MISSED_BASE_CASE + NO_BASE_CASE).encode()
    run = project.run("c1pvass-lint", "--format", "full", "--stdin-filename", "app/a.py", "-", stdin=buffer)
    assert (run.status, run.paths, run.codes) == (1, ["app/a.py"], ["CPV102"])
    assert "4 |     return items * orderings(items - 1)" in run.out


def test_standard_input_is_decoded_like_a_file(project: Project) -> None:
    buffer = "# coding: latin-1\ndef spin(é): return spin(é)\n".encode("latin-1")
    assert project.run("c1pvass-lint", "-", stdin=buffer).findings[0][:4] == ("stdin", 2, 21, "CPV101")


def test_explain_takes_a_code_or_a_name(project: Project) -> None:
    run = project.lint("--explain", "CPV201")
    assert run.status == 0
    assert run.out.startswith(f"# CPV201 limit-never-reached\n\n{RULES['CPV201'].page}")
    assert project.lint("--explain", "limit-never-reached") == project.lint("--explain", "cpv201") == run


def test_report_shows_what_was_proved(project: Project) -> None:
    project.write({"good.py": COUNTED_RETRY, "bad.py": UNCOUNTED_RETRY})
    good = project.lint("--report", "good.py")
    assert good.status == 0
    assert good.out.startswith("fetch (good.py, line 1)\n  counter attempt: starts at ")
    assert "limit `attempt >= 3` on line 2: holds" in good.out
    bad = project.lint("--report", "bad.py")
    assert (bad.status, bad.codes) == (1, ["CPV201"])
    assert "limit `attempt >= 3` on line 2: fails" in bad.out
    (function,) = json.loads(project.lint("--report", "--format", "json", "good.py").out)["functions"]
    assert (function["name"], function["counters"][0]["name"]) == ("fetch", "attempt")


def test_the_engine_reads_the_model_that_is_written(project: Project) -> None:
    project.write({"a:b.py": UNCOUNTED_RETRY})
    run = project.lint("--model", "a:b.py:fetch")
    project.write({"model.json": run.out})
    assert run.status == 0
    assert c1pvass.bound(c1pvass.load("model.json")).bounded


def test_the_model_is_drawn_with_source_lines(project: Project) -> None:
    project.write({"a.py": UNCOUNTED_RETRY})
    picture = project.lint("--model", "a.py:fetch", "--format", "dot").out
    assert picture.startswith("digraph")
    assert "7: return fetch(get, attempt)" in picture
    assert re.search(r'graph .*label="fetch.*counter: attempt', picture)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_source_as_text(project: Project) -> None:
    line = r'return größe(n - 1, r"\N <b> &amp;")'
    project.write({"a.py": f"def größe(n, s):\n    if n:\n        {line}\n"})
    run = project.run("c1pvass-lint", "--model", "a.py:größe", "--format", "dot", PYTHONIOENCODING="ascii")
    drawn = project.run("dot", "-Tsvg", stdin=run.out.encode())
    assert (run.err, drawn.err) == ("", "")
    assert f"3: {line}" in ElementTree.fromstring(drawn.out).itertext()
