"""300 models whose answers were computed from the definition, by each method that applies."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from c1pvass import Bound, Model, bound, cover, reach, survey, values
from tests.engine.support import HALVES, THOROUGH, check_run, methods_for

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text().splitlines()]


def expected_bound(case: dict) -> Bound:
    return Bound(case["bounded"], case["supremum"], case["attained"])


def is_covered(case: dict, k: Fraction) -> bool:
    if not case["reachable_final"] or not case["bounded"]:
        return case["reachable_final"]
    return k < case["supremum"] or (k == case["supremum"] and case["attained"])


@pytest.mark.parametrize("number", range(len(CASES)))
def test_every_method(number):
    case = CASES[number]
    model = Model.from_dict(case["model"])
    for method in methods_for(model):
        assert bound(model, method=method) == expected_bound(case)
        found = values(model, method=method)
        assert [str(k) for k in HALVES if k in found] == case["reached"]
        assert bool(found) == case["reachable_final"]
        for k in targets(case, number, method):
            reached, covered = reach(model, k, method=method), cover(model, k, method=method)
            assert reached.holds == (str(k) in case["reached"])
            assert covered.holds == is_covered(case, k)
            check_run(model, reached, k, exact=True)
            check_run(model, covered, k, exact=False)


def targets(case: dict, number: int, method: str) -> list[Fraction]:
    """Each question to Z3 takes milliseconds, so it gets one reached value unless all are asked for."""
    if method != "parikh" or THOROUGH:
        return HALVES
    choices = case["reached"] or ["0"]
    return [Fraction(choices[number % len(choices)])]


def test_survey():
    for case in CASES:
        model = Model.from_dict(case["model"])
        (final,) = model.final
        assert survey(model).get(final) == (expected_bound(case) if case["reachable_final"] else None)
