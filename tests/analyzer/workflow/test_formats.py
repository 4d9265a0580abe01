"""Each format, given hand-built findings so that awkward text and places are covered."""

import json
import re

import pytest

from c1pvass_lint import Evidence, Finding, Note, Span
from c1pvass_lint.formats import Results, render
from c1pvass_lint.formats.pages import advice
from c1pvass_lint.formats.report import report
from c1pvass_lint.formats.text import unpainted
from c1pvass_lint.rules import RULES
from c1pvass_lint.verdicts import CheckVerdict, CounterVerdict, FunctionVerdict
from tests.analyzer.workflow.programs import NO_BASE_CASE
from tests.analyzer.workflow.project import Project

pytestmark = pytest.mark.usefixtures("project")

LINES = ["def f(n):", "\tif n == 1: return", "\treturn '数' + f(n - 1)"]
CALL = Span("src/a.py", 3, 15, 3, 23)
TEST = Span("src/a.py", 2, 5, 2, 11)
STEPS = (Note(CALL, "f(-1)"), Note(Span("src/b.py", 9, 1, 9, 5), "g(-2)"))
FINDING = Finding(
    CALL,
    "CPV102",
    "f(0) never ends",
    "f",
    Evidence("witness", "n only falls.", STEPS, (("n", 0),), "f"),
    (Note(TEST, "the base case"),),
)


def rendered(name: str, *findings: Finding, lines: list[str] = LINES, errors: tuple[str, ...] = ()) -> str:
    return render(name, Results(findings, None, errors, lambda path: lines, unpainted, {}))


def test_flake8() -> None:
    finding = FINDING._replace(message="one\ntwo \x1b[31m\u202e é")
    assert rendered("flake8", finding) == "src/a.py:3:15: CPV102 one\\ntwo \\x1b[31m\\u202e é\n"


def test_full() -> None:
    shown, _, fix = rendered("full", FINDING).partition("  Fix: ")
    assert shown.splitlines() == [
        "src/a.py:3:15: CPV102 f(0) never ends",
        "  2 |     if n == 1: return",
        "  3 |     return '数' + f(n - 1)",
        "    |                   ^^^^^^^^",
        "  See line 2: the base case",
        "  2 |     if n == 1: return",
        "    |        ^^^^^^",
        "  Failing run: n only falls.",
        "    input: f(n=0)",
        "    line 3: f(-1)",
        "    src/b.py, line 9: g(-2)",
    ]
    assert " ".join(fix.split()) == f"{advice(RULES['CPV102'])} More: c1pvass-lint --explain CPV102"


def test_full_cuts_a_huge_line_around_the_finding() -> None:
    finding = Finding(Span("a.py", 1, 5001, 1, 5005), "CPV101", "no end")
    code, marks = rendered("full", finding, lines=["x" * 5000 + "f(n)" + "y" * 5000]).splitlines()[1:3]
    assert len(code) < 200
    assert (marks.index("^"), marks.count("^")) == (code.index("f(n)"), 4)


def test_full_abridges_a_long_span_and_escapes_its_source() -> None:
    finding = Finding(Span("a.py", 1, 1, 50, 2), "CPV101", "no end")
    shown = rendered("full", finding, lines=["f('\x1b[2J')"] * 50)
    assert shown.count("f('\\x1b[2J')") == 4
    assert "    | ...\n" in shown


def test_json() -> None:
    def place(span: Span) -> dict[str, object]:
        return dict(zip(["path", "line", "column", "end_line", "end_column"], span, strict=True))

    finding = {
        **place(CALL),
        "code": "CPV102",
        "name": "base-case-missed",
        "severity": "error",
        "message": "f(0) never ends",
        "function": "f",
        "evidence": {
            "kind": "witness",
            "summary": "n only falls.",
            "entry": "f",
            "inputs": {"n": 0},
            "steps": [{**place(step.span), "message": step.message} for step in STEPS],
        },
        "related": [{**place(TEST), "message": "the base case"}],
        "fix": None,
    }
    assert json.loads(rendered("json", FINDING, errors=("oops",))) == {
        "findings": [finding],
        "errors": ["oops"],
    }


def test_github_escapes_data_and_properties() -> None:
    finding = Finding(CALL._replace(path="a,b::c%.py"), "CPV401", "n % 2\r\n::stop-commands::x")
    assert rendered("github", finding) == (
        "::warning file=a%2Cb%3A%3Ac%25.py,line=3,endLine=3,col=15,endColumn=23,"
        "title=CPV401 unreachable-branch::a,b::c%25.py:3:15: CPV401 n %25 2%0D%0A::stop-commands::x\n"
    )


def test_github_takes_no_columns_across_lines() -> None:
    finding = Finding(CALL._replace(end_line=4), "CPV901", "deep")
    assert rendered("github", finding).startswith("::notice file=src/a.py,line=3,endLine=4,title=")


@pytest.mark.parametrize(
    ("name", "variable"),
    [("github", "GITHUB_WORKSPACE"), ("sarif", "GITHUB_WORKSPACE"), ("gitlab", "CI_PROJECT_DIR")],
)
def test_paths_start_at_the_checkout(
    project: Project, monkeypatch: pytest.MonkeyPatch, name: str, variable: str
) -> None:
    absolute = FINDING._replace(span=CALL._replace(path=str(project.root / CALL.path)))
    assert rendered(name, absolute) == rendered(name, FINDING)
    monkeypatch.setenv(variable, str(project.root.parent))
    assert "project/src/a.py" in rendered(name, FINDING)


def test_gitlab() -> None:
    first, second = json.loads(rendered("gitlab", FINDING, FINDING))
    assert first.pop("fingerprint") != second["fingerprint"]
    assert first == {
        "description": "CPV102 f(0) never ends",
        "check_name": "CPV102",
        "severity": "major",
        "location": {"path": "src/a.py", "lines": {"begin": 3, "end": 3}},
    }


def test_a_gitlab_fingerprint_survives_a_move() -> None:
    moved = FINDING._replace(span=CALL._replace(line=4, end_line=4), message="see line 3")
    (before,) = json.loads(rendered("gitlab", FINDING))
    (after,) = json.loads(rendered("gitlab", moved, lines=["", *LINES]))
    assert before["fingerprint"] == after["fingerprint"]


def test_sarif(project: Project) -> None:
    log = json.loads(rendered("sarif", FINDING))
    (run,) = log["runs"]
    (result,) = run["results"]
    assert (log["version"], run["columnKind"]) == ("2.1.0", "unicodeCodePoints")
    assert run["originalUriBaseIds"] == {"%SRCROOT%": {"uri": project.root.as_uri() + "/"}}
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "src/a.py", "uriBaseId": "%SRCROOT%"},
        "region": {"startLine": 3, "startColumn": 15, "endLine": 3, "endColumn": 23},
    }
    rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
    assert rule["id"] == result["ruleId"] == "CPV102"
    assert "## Fix" in rule["help"]["markdown"]
    steps = result["codeFlows"][0]["threadFlows"][0]["locations"]
    assert [step["location"]["message"]["text"] for step in steps] == ["f(-1)", "g(-2)"]
    assert result["relatedLocations"][0]["message"] == {"text": "the base case"}


def test_sarif_escapes_uris_links_and_placeholders() -> None:
    inside = Finding(CALL._replace(path="my src/é#1:.py"), "CPV101", "table[key](0) and {0}")
    outside = Finding(CALL._replace(path="/other place/a.py"), "CPV101", "items[0]")
    results = json.loads(rendered("sarif", inside, outside))["runs"][0]["results"]
    assert [result["message"]["text"] for result in results] == [r"table\[key\](0) and {{0}}", "items[0]"]
    assert [result["locations"][0]["physicalLocation"]["artifactLocation"] for result in results] == [
        {"uri": "my%20src/%C3%A9%231%3A.py", "uriBaseId": "%SRCROOT%"},
        {"uri": "file:///other%20place/a.py"},
    ]
    assert "codeFlows" not in results[0]


def test_sarif_owns_up_to_an_incomplete_run() -> None:
    (run,) = json.loads(rendered("sarif", errors=("a.py: oops",)))["runs"]
    notification = {"level": "error", "message": {"text": "a.py: oops"}}
    assert run["results"] == []
    assert run["invocations"] == [
        {"executionSuccessful": False, "toolExecutionNotifications": [notification]}
    ]


def test_report() -> None:
    counters = (
        CounterVerdict("a", "0", 0, 3, unbounded=False),
        CounterVerdict("b", "0", 0, 0, unbounded=False),
        CounterVerdict("c", "0", 0, None, unbounded=True),
        CounterVerdict("d", "9", None, 9, unbounded=False),
        CounterVerdict("e", "any integer from 0 up", None, None, unbounded=False),
    )
    limit, unless = CheckVerdict("limit", TEST, "a >=\n  3", "holds"), (Note(CALL, "this may call k()"),)
    verdicts = [
        FunctionVerdict("f", CALL, counters, 4, (limit,), ends="counted", depth="max(4 - a, 1)"),
        FunctionVerdict("walk", CALL, ends="data", cycle="walk"),
        FunctionVerdict("visit", CALL, ends="data", cycle="walk"),
        FunctionVerdict("k", CALL, checks=(limit._replace(verdict="unknown", unless=unless),), unless=unless),
        FunctionVerdict("g", CALL),
        FunctionVerdict("h", CALL, skipped="it is too deeply nested"),
    ]
    assert report(verdicts, unpainted).splitlines() == [
        "f (src/a.py, line 3)",
        "  counter a: starts at 0; stays between 0 and 3",
        "  counter b: starts at 0; always 0",
        "  counter c: starts at 0; at least 0, unbounded",
        "  counter d: starts at 9; at most 9",
        "  counter e: starts at any integer from 0 up; no bound proved",
        "  greatest depth: 4 calls",
        "  limit `a >= 3` on line 2: holds: at most 4 - a calls deep",
        "  ends: by counting",
        "",
        "k (src/a.py, line 3)",
        "  limit `a >= 3` on line 2: holds unless",
        "    line 3: this may call k()",
        "  no counter steers this recursion",
        "  ends: unknown",
        "",
        "g (src/a.py, line 3)",
        "  no counter steers this recursion",
        "  ends: unknown",
        "",
        "h (src/a.py, line 3)",
        "  not fully analysed: it is too deeply nested",
        "  ends: unknown",
        "",
        "walk (src/a.py, line 3) with visit: ends on finite data without cycles",
        "",
        "6 recursive functions: 1 counted, 2 data, 3 unknown",
    ]


@pytest.mark.parametrize("name", ["github", "gitlab", "sarif"])
@pytest.mark.parametrize(
    ("checkout", "named"), [("link", "."), ("link", "../link/src"), ("project", "../link")]
)
def test_a_checkout_behind_a_link(project: Project, name: str, checkout: str, named: str) -> None:
    project.write({"../elsewhere.py": NO_BASE_CASE, "src/a.py": NO_BASE_CASE})
    (project.root / "src/b.py").symlink_to("../../elsewhere.py")
    (project.root.parent / "link").symlink_to(project.root)
    top = str(project.root.parent / checkout)
    run = project.run("c1pvass-lint", "--format", name, named, GITHUB_WORKSPACE=top, CI_PROJECT_DIR=top)
    paths = re.findall(r'(?:file=|"path": "|"uri": ")([^,"]*\.py)', run.out)
    assert set(paths) == {"src/a.py", "src/b.py"}


def test_sarif_fingerprints_survive_a_move_and_tell_twins_apart() -> None:
    def prints(*numbers: int, lines: list[str]) -> list[dict]:
        findings = (FINDING._replace(span=CALL._replace(line=line, end_line=line)) for line in numbers)
        results = json.loads(rendered("sarif", *findings, lines=lines))["runs"][0]["results"]
        return [result["partialFingerprints"] for result in results]

    first, twin = prints(3, 6, lines=LINES * 9)
    assert prints(4, 7, lines=["import os", *LINES * 9]) == [first, twin]
    assert first["c1pvassFinding/v1"] != twin["c1pvassFinding/v1"]
    assert twin["primaryLocationLineHash"] == first["primaryLocationLineHash"].replace(":1", ":2")
