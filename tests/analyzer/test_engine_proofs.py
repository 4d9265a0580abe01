"""The engine does real work: its proofs are findings even with the exact search off."""

from pathlib import Path

import pytest

from c1pvass_frontend.source import read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import DEFAULT_SEARCH_BUDGET, Options
from c1pvass_lint.rules import DEFAULT_CODES

CORE = Path(__file__).parents[1] / "cases" / "core"


def findings(case, search_budget):
    analysis = analyse(read_source(CORE / f"{case}.py"), Options(DEFAULT_CODES, search_budget=search_budget))
    assert analysis.errors == ()
    return [(finding.span.line, finding.code, finding.evidence.kind) for finding in analysis.findings]


@pytest.mark.parametrize("search_budget", [0, DEFAULT_SEARCH_BUDGET], ids=["search off", "search on"])
@pytest.mark.parametrize(
    ("case", "line", "code"),
    [
        ("retry_never_counted", 7, "CPV201"),
        ("assertion_never_holds", 13, "CPV301"),
        ("no_base_case", 2, "CPV101"),
    ],
)
def test_the_engine_settles_it(case, line, code, search_budget):
    assert findings(case, search_budget) == [(line, code, "proof")]


@pytest.mark.parametrize(
    ("case", "line", "code", "kind"),
    [("step_over_zero", 6, "CPV102", "witness"), ("dead_branch", 4, "CPV401", "exhausted")],
)
def test_what_needs_the_search_is_not_reported_without_it(case, line, code, kind):
    assert findings(case, DEFAULT_SEARCH_BUDGET) == [(line, code, kind)]
    assert findings(case, 0) == []


def test_correct_code_stays_clean_with_the_search_off():
    found = {path.stem: findings(path.stem, 0) for path in CORE.glob("*_ok.py")}
    assert found
    assert {case: each for case, each in found.items() if each} == {}
