"""The models in samples/models. Four are the paper's examples."""

from fractions import Fraction

import pytest

from c1pvass import Bound, bound, cover, load, reach, survey, values
from tests.engine.support import SAMPLES, check_run, methods_for

VALUES = {
    "billion": "[0, ∞)",
    "figure1": "∅",
    "figure1_unguarded": "[0, ∞)",
    "gap": "{0} ∪ (2, 5)",
    "one_covered_not_reached": "(1, 2]",
    "zero_covered_not_reached": "(0, 1]",
}


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_values(path):
    model = load(path)
    for method in methods_for(model):
        assert str(values(model, method=method)) == VALUES[path.stem]


def test_figure_1_accepts_nothing():
    model = load(SAMPLES / "figure1.json")
    assert not cover(model, 0)
    assert bound(model) == Bound(bounded=True, supremum=None, attained=False)
    assert list(survey(model)) == ["s0", "s1", "s2", "s4"]


def test_figure_1_without_guards_reaches_4_through_s3():
    model = load(SAMPLES / "figure1_unguarded.json")
    answer = reach(model, 4)
    check_run(model, answer, 4, exact=True)
    assert "s3" in {model.transitions[step.transition].target for step in answer.run}


@pytest.mark.parametrize(("name", "k"), [("zero_covered_not_reached", 0), ("one_covered_not_reached", 1)])
def test_covered_but_not_reached(name, k):
    model = load(SAMPLES / f"{name}.json")
    for method in methods_for(model):
        assert cover(model, k, method=method)
        assert not reach(model, k, method=method)
        assert reach(model, k + Fraction(1, 10**30), method=method)
