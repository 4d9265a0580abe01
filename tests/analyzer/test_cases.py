"""Every file under `tests/cases` gets the findings that its `# expect:` marks allow, and no others."""

import re
import shutil
from pathlib import Path

import pytest

from c1pvass_frontend.source import read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.exemptions import EXEMPTIONS
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES

CASES = Path(__file__).parents[1] / "cases"
MARK = re.compile(r"[ \t]*# expect: (\S+)")
SINGLE_FILES = sorted(path for path in CASES.glob("*/*.py") if path.parent.name != "verdicts")
PROJECTS = sorted(path for path in CASES.glob("*/*") if path.is_dir() and path.name != "__pycache__")


def marks(path):
    lines = enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
    found = ((number, MARK.search(line)) for number, line in lines)
    return {(number, code) for number, mark in found if mark for code in mark[1].split("|")}


def findings(path, codes):
    """The linter sees a copy without the marks."""
    path.write_text(MARK.sub("", path.read_text(encoding="utf-8")), encoding="utf-8")
    analysis = analyse(read_source(path), Options(codes))
    assert analysis.errors == ()
    assert all(finding.evidence or finding.code == "CPV903" for finding in analysis.findings)
    return {(finding.span.line, finding.code) for finding in analysis.findings}


@pytest.mark.parametrize("case", SINGLE_FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_file(case, tmp_path):
    optional = {"CPV901", "CPV902"} if case.parent.name == "optional" else set()
    allowed = marks(case)
    got = findings(Path(shutil.copy(case, tmp_path)), DEFAULT_CODES | optional | {"CPV903"})
    assert got <= allowed or any(mark[-1] == "ANY" for mark in allowed)
    assert bool(got) == bool(allowed)


SPARED = {
    name: case for case in SINGLE_FILES for name in re.findall(r"# spared: (\w+)", case.read_text("utf-8"))
}


@pytest.mark.parametrize("name", sorted({each.__name__ for group in EXEMPTIONS.values() for each in group}))
def test_an_exemption_is_needed(name, tmp_path, monkeypatch):
    for fact, group in EXEMPTIONS.items():
        monkeypatch.setitem(EXEMPTIONS, fact, [each for each in group if each.__name__ != name])
    assert findings(Path(shutil.copy(SPARED[name], tmp_path)), DEFAULT_CODES)


@pytest.mark.parametrize("project", PROJECTS, ids=lambda path: path.name)
def test_project(project, tmp_path):
    files = sorted(shutil.copytree(project, tmp_path / project.name).rglob("*.py"))
    allowed = {(path.name, *mark) for path in files for mark in marks(path)}
    got = {(path.name, *finding) for path in files for finding in findings(path, DEFAULT_CODES)}
    assert got <= allowed or any(mark[-1] == "ANY" for mark in allowed)
    assert bool(got) == bool(allowed)
