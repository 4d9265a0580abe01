"""reach, cover, bound and values on families with known answers, and the choice of method."""

import doctest
import gc
import subprocess
import sys
from fractions import Fraction

import pytest

import c1pvass
from benchmarks.engine import families
from c1pvass import Bound, Model, Transition, Undecided, _questions, bound, cover, reach, values
from c1pvass._methods import parikh
from tests.engine.support import GUARDED_METHODS, HARD_TO_SPLIT, SAMPLES, check_run, line, methods_for

guarded_methods = pytest.mark.parametrize("method", GUARDED_METHODS)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (line(), "{0}"),
        (line(-1), "∅"),
        (line(3, -1), "[0, 3)"),
        (line(3, -1, 1), "(0, 4)"),
        (line((3, 3)), "{3}"),
        (line(3, (-1, 3)), "∅"),
        (line((10, 10), -3), "[7, 10)"),
        (line((10, 10), 1, -3), "(7, 11)"),
        (line((10, 10), 1, (0, 10), -3), "(7, 11)"),
        (line((10, 10), -9, (1, 4), -1), "[3, 11)"),
        (Model("s", ("s",), (), {"s": 1}), "∅"),
        (Model("s", (), (Transition("s", "s", 1),)), "∅"),
    ],
)
def test_small_value_sets(model, expected):
    for method in methods_for(model):
        assert str(values(model, method=method)) == expected


@guarded_methods
def test_a_cycle_that_spoils_its_own_guard_is_not_pumped(method):
    """Each return adds 1, but after one call the counter is just under the 5 that the next call needs."""
    moves = (
        Transition("start", "in", 5, push="main"),
        Transition("in", "call"),
        Transition("call", "in", -1, push="again"),
        Transition("in", "out"),
        Transition("out", "out", 1, pop="again"),
        Transition("out", "end", pop="main"),
    )
    assert bound(Model("start", ("end",), moves, {"call": 5}), method=method) == Bound(True, 6, False)


@guarded_methods
def test_a_loop_off_the_path_does_not_count(method):
    """Rule counts that merely balance could take the short way to `f` and add turns of the loop to it."""
    moves = (
        Transition("s", "t", 1),
        Transition("t", "f"),
        Transition("s", "loop", 1),
        Transition("loop", "loop", 1),
        Transition("loop", "f"),
    )
    assert bound(Model("s", ("f",), moves, {"loop": 2}), method=method) == Bound(True, 1, True)


@pytest.mark.parametrize("guard", [0, 7])
def test_doubling_is_exact(guard):
    model = families.doubling(200, guard)
    assert bound(model) == Bound(True, 2**200, True)
    assert not cover(model, 2**200 + Fraction(1, 3))
    run = reach(model, 2**200).run
    assert run.length == 5 * 2**200 - 4
    assert next(run.steps(run.length - 1)).counter == 2**200


@guarded_methods
@pytest.mark.parametrize("guard", [10**9, 10**5000], ids=["10^9", "10^5000"])
def test_a_loop_up_to_a_huge_guard(method, guard):
    model = families.loop(guard)
    assert cover(model, 2 * guard, method=method).run.value >= 2 * guard
    run = reach(model, Fraction(3, 2), method=method).run
    assert run.length >= 2 * guard - 1
    assert next(run.steps(run.length - 1)).counter == Fraction(3, 2)


@guarded_methods
@pytest.mark.parametrize("splits", [True, False])
def test_partition(method, splits):
    numbers = families.partition_numbers(12 if method == "saturation" else 6, 10**6, splits=splits)
    model, k = families.partition(numbers), families.partition_target(numbers)
    answer = cover(model, k, method=method)
    assert answer.holds == splits
    check_run(model, answer, k, exact=False)


def test_a_deep_model_needs_no_python_recursion():
    model = families.chain(3000)
    check_run(model, reach(model, 3000), 3000, exact=True)
    assert str(values(model)) == "{3000}"


def test_a_large_guard_free_program():
    model = families.procedures(2000)
    found = bound(model, method="polynomial")
    assert found.supremum > 1000
    assert found == bound(model, method="saturation")


def test_auto_turns_to_z3_only_when_the_saturation_runs_long(monkeypatch):
    asked = []
    find = parikh.Parikh.find
    monkeypatch.setattr(parikh.Parikh, "find", lambda *args, **kw: asked.append(args) or find(*args, **kw))
    numbers = families.partition_numbers(10, 1000, splits=True)
    model, k = families.partition(numbers), families.partition_target(numbers)
    assert cover(model, k)
    assert not asked
    monkeypatch.setattr(_questions, "_SATURATION_STEPS", 10)
    monkeypatch.setattr(_questions, "_SATURATION_STEPS_PER_SYMBOL", 0)
    answer = cover(model, k)
    assert answer and len(asked) == 1
    check_run(model, answer, k, exact=False)


@pytest.mark.parametrize("method", ["auto", *GUARDED_METHODS])
def test_a_timeout_is_not_an_answer(method):
    numbers = HARD_TO_SPLIT
    with pytest.raises(Undecided, match=r"no answer within 0\.2 s"):
        cover(families.partition(numbers), families.partition_target(numbers), method=method, timeout=0.2)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"k": 1.5}, TypeError, "an int or a Fraction, not float"),
        ({"k": -1}, ValueError, "0 or more"),
        ({"method": "z3"}, ValueError, "unknown method 'z3'"),
        ({"method": "polynomial"}, ValueError, "without guards"),
        ({"timeout": 0}, ValueError, "positive number of seconds"),
        ({"model": {}}, TypeError, "must be a Model"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        reach(**{"model": line((1, 1)), "k": 1, **arguments})


def test_heavy_modules_stay_unloaded():
    script = """
import sys
before = set(sys.modules)
import c1pvass
assert not {"z3", "argparse", "json", "fractions"} & (set(sys.modules) - before)
for path in sys.argv[1:]:
    model = c1pvass.load(path)
    c1pvass.survey(model), c1pvass.bound(model), c1pvass.values(model), list(c1pvass.reach(model, 3).run)
print("z3" in sys.modules)
"""
    command = [sys.executable, "-c", script, SAMPLES / "figure1_unguarded.json", SAMPLES / "gap.json"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "False\n"


def test_the_package_exports_what_it_lists():
    assert all(getattr(c1pvass, name).__name__ == name for name in c1pvass.__all__)
    assert set(c1pvass.__all__) <= set(dir(c1pvass))
    assert not hasattr(c1pvass, "missing")
    assert doctest.testmod(c1pvass) == (0, 3)


@pytest.mark.parametrize("enabled", [False, True])
def test_the_cycle_collector_is_left_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        with pytest.raises(ValueError, match="unknown method"):
            bound(line(1), method="none")
        assert bound(line(1)).attained
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
