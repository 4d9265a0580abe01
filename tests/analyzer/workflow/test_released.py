"""What was written against a release keeps working. `released/` holds what that release wrote or read."""

import json
from pathlib import Path

import c1pvass
from c1pvass_lint import lint_source
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE, UNCHECKED_DEPTH
from tests.analyzer.workflow.project import Project, Run
from tests.analyzer.workflow.surface import surface

RELEASED = Path(__file__).parent / "released"


def test_no_name_flag_field_or_id_is_lost(project: Project) -> None:
    promised = {line for record in RELEASED.glob("*.txt") for line in record.read_text().splitlines()}
    assert len(promised) > 300
    assert sorted(promised - surface()) == []


def test_a_span_is_still_five_values() -> None:
    (finding,) = lint_source(NO_BASE_CASE)
    assert finding.span == ("<string>", 2, 12, 2, 23)


def test_a_stored_model_opens(project: Project) -> None:
    path = RELEASED / "model.json"
    assert project.run("c1pvass", "bound", str(path)) == Run(0, "bounded: supremum 1, attained\n", "")
    assert c1pvass.dumps(c1pvass.load(path)) == path.read_text()


def test_a_stored_settings_table_means_the_same(project: Project) -> None:
    names = [
        "a.py",
        "old.py",
        "a_pb2.py",
        "keep_pb2.py",
        "generated/a.py",
        "src/x/fixtures/a.py",
        "tests/a.py",
    ]
    project.write(dict.fromkeys(names, NO_BASE_CASE))
    project.write({"b.py": MISSED_BASE_CASE, "c.py": UNCHECKED_DEPTH, "src/old.py": NO_BASE_CASE})
    project.write({"d.py": f"# flake8: noqa: CPV101\n{NO_BASE_CASE}"})
    project.write({"pyproject.toml": (RELEASED / "settings.toml").read_bytes()})
    run = project.run("c1pvass-lint", "--ignore", "CPV102,CPV901")
    assert (run.paths, run.err) == (["a.py", "keep_pb2.py", "src/old.py"], "")
    assert project.run("c1pvass-lint", "b.py", "c.py").findings[-1][::3] == ("c.py", "CPV901")
    assert "CPV102" not in project.run("c1pvass-lint", "b.py").codes


def test_a_gitlab_fingerprint_is_the_same(project: Project) -> None:
    project.write({"a.py": NO_BASE_CASE})
    (issue,) = json.loads(project.run("c1pvass-lint", "--format", "gitlab").out)
    assert issue["fingerprint"] == "f6b537f8c3dcb7d95d83a20c660bdd0e00c4bfe4d731e5f6ecdfd7d14edfa51a"
