"""The Python API."""

import pickle

import pytest

import c1pvass_lint
from c1pvass_lint import AnalysisError, SettingsError, Span, lint_path, lint_source
from c1pvass_lint.runner import check
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE, UNCHECKED_DEPTH
from tests.analyzer.workflow.project import Project, code_blocks, docs_page


def test_lint_path_agrees_with_the_command(project: Project) -> None:
    project.write({"src/b.py": NO_BASE_CASE, "src/a.py": MISSED_BASE_CASE, "src/c.py": b"\xff"})
    found = [
        (*finding.span[:3], finding.code, finding.message) for finding in lint_path(project.root / "src")
    ]
    assert found == project.lint(str(project.root / "src")).findings
    assert len(found) == 3


@pytest.mark.parametrize("source", [NO_BASE_CASE, NO_BASE_CASE.encode("utf-8-sig")])
def test_lint_source(source: str | bytes) -> None:
    (finding,) = lint_source(source)
    assert (finding.code, finding.function) == ("CPV101", "spin")
    assert finding.span == Span("<string>", 2, 12, 2, 23)


def test_settings_come_with_a_path_and_yield_to_keywords(project: Project) -> None:
    project.configure('ignore = ["CPV101"]')
    assert len(lint_source(NO_BASE_CASE)) == 1
    assert lint_source(NO_BASE_CASE, "unsaved.py") == []
    assert len(lint_source(NO_BASE_CASE, "unsaved.py", select={"CPV101"})) == 1
    assert [finding.code for finding in lint_source(UNCHECKED_DEPTH, extend_select="CPV901")] == ["CPV901"]


def test_wrong_input_raises(project: Project) -> None:
    with pytest.raises(FileNotFoundError, match="gone"):
        lint_path("gone")
    with pytest.raises(SettingsError, match="did you mean 'CPV201'"):
        lint_source("", ignore=["CPV210"])
    project.configure("search-budget = -1")
    with pytest.raises(SettingsError, match="search-budget: expected a whole number"):
        lint_path(".")


def test_an_internal_error_carries_the_other_findings(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    analyse = check.analyse
    monkeypatch.setattr(
        check, "analyse", lambda source, *rest: analyse(source, *rest) if source.text else 1 / 0
    )
    project.write({"a.py": "", "b.py": NO_BASE_CASE})
    with pytest.raises(AnalysisError, match=r"^a\.py: internal error: ZeroDivisionError") as raised:
        lint_path(".")
    assert [finding.span.path for finding in pickle.loads(pickle.dumps(raised.value)).findings] == ["b.py"]


def test_every_public_name_exists_and_is_documented() -> None:
    for name in c1pvass_lint.__all__:
        assert hasattr(c1pvass_lint, name)
        assert f"`{name}" in docs_page("api.md")
    assert not hasattr(c1pvass_lint, "check")


def test_the_documented_example() -> None:
    (example,) = code_blocks(docs_page("api.md"), "python")
    names: dict[str, object] = {}
    exec(example, names)
    assert isinstance(names["finding"], c1pvass_lint.Finding)
