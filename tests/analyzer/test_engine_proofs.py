"""The engine does real work: its proofs are findings even with the exact search off."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import c1pvass
from c1pvass_frontend import graphs
from c1pvass_frontend.relax import rounds
from c1pvass_frontend.source import read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import DEFAULT_SEARCH_BUDGET, Options
from c1pvass_lint.rules import DEFAULT_CODES
from tests.analyzer.test_verdicts import verdicts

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


WALK = """
def walk(node, depth, most):
    return depth >= most or [walk(child, depth + 1, most) for child in node]
"""


def test_an_engine_that_ignores_the_counter_proves_no_limit_and_no_depth(monkeypatch):
    def claims():
        (walk,) = verdicts(WALK, search_budget=0)
        return walk.ends, walk.depth, walk.checks[0].verdict, findings("retry_never_counted", 0)[0][1]

    def blind(model, budget):
        edges = [(each.source, each.target) for each in model.transitions]
        reached = graphs.reachable([model.initial], lambda state: [b for a, b in edges if a == state])
        return dict.fromkeys(reached, c1pvass.Bound(bounded=False, supremum=None, attained=False))

    assert claims() == ("counted", "max(most - depth + 1, 1)", "holds", "CPV201")
    monkeypatch.setattr(rounds, "survey", blind)
    assert claims() == ("unknown", None, "unknown", "CPV305")


@pytest.mark.parametrize(
    ("case", "function", "proof", "question", "answer"),
    [
        ("verdicts/symbolic_limit", "walk", "ends", "bound MODEL", {"bounded": True, "supremum": 1}),
        ("verdicts/test_here_step_there", "value", "ends", "bound MODEL", {"bounded": True, "supremum": 3}),
        ("verdicts/test_here_step_there", "value", "tested", "bound MODEL", {"bounded": True, "supremum": 3}),
        ("verdicts/ackermann", "ackermann", "2", "bound MODEL", {"bounded": True}),
        ("verdicts/hailstone", "steps", "ends", "bound MODEL", {"bounded": False}),
        ("limits/one_retry_never_spent", "fetch", "7", "cover MODEL 0", {"holds": False}),
        ("limits/required_depth_unchanged", "walk", "4", "bound MODEL", {"bounded": True}),
        ("loops/never_stepped_while_else", "stamp_all", "7", "cover MODEL 0", {"holds": False}),
        ("rules/cpv101_call_before_test", "binary_digits", "2", "cover MODEL 0", {"holds": False}),
        ("core/assertion_never_holds", "earn", "13", "cover MODEL 0", {"holds": False}),
    ],
)
def test_the_command_decides_the_model_behind_a_proof_again(
    case, function, proof, question, answer, tmp_path
):
    scripts, model = Path(sys.executable).parent, tmp_path / "model.json"
    export = [scripts / "c1pvass-lint", "--model", f"{CORE.parent / case}.py:{function}", "--proof", proof]
    written = subprocess.run(export, capture_output=True, text=True, check=True)
    assert f"`c1pvass {question}`" in written.stderr
    model.write_text(written.stdout)
    asked = [
        scripts / "c1pvass",
        *(model if each == "MODEL" else each for each in question.split()),
        "--json",
    ]
    assert (
        answer.items() <= json.loads(subprocess.run(asked, capture_output=True, check=False).stdout).items()
    )
