"""Runs, and the checker that replays them."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

from benchmarks.engine import families
from c1pvass import InvalidRun, Model, Transition, cover, reach, replay
from tests.engine.support import GUARDED_METHODS, check_run, line

MODEL = Model(
    "s",
    ("f",),
    (
        Transition("s", "t", 4, push="a"),
        Transition("t", "f", -8, pop="a"),
        Transition("t", "f", pop="b"),
        Transition("f", "f", pop="a"),
    ),
    {"t": 2},
)


def steps(*pairs):
    return [SimpleNamespace(transition=transition, scale=scale) for transition, scale in pairs]


def test_replay_returns_the_final_counter():
    assert replay(MODEL, steps((0, Fraction(5, 8)), (1, Fraction(1, 8)))) == Fraction(3, 2)


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([(4, 1)], "step 0: the model has no such transition"),
        ([(-1, 1)], "step 0: the model has no such transition"),
        ([(1, 1)], "step 0: it leaves 't', but the run is in 's'"),
        ([(0, 0)], "step 0: the scale"),
        ([(0, 2)], "step 0: the scale"),
        ([(0, 0.75)], "step 0: the scale"),
        ([(0, Fraction(1, 4))], "step 0: the counter is below the guard of 't'"),
        ([(0, 1), (1, 1)], "step 1: the counter is below the guard of 'f'"),
        ([(0, 1), (2, 1)], "step 1: 'b' is not on top"),
        ([(0, 1), (1, Fraction(1, 2)), (3, 1)], "step 2: 'a' is not on top"),
        ([(0, 1)], "ends in 't', which is not final"),
    ],
)
def test_replay_rejects(pairs, message):
    with pytest.raises(InvalidRun, match=message):
        replay(MODEL, steps(*pairs))


def test_replay_checks_the_initial_guard():
    with pytest.raises(InvalidRun, match="starts below"):
        replay(Model("s", ("s",), (), {"s": 1}), [])


def test_the_empty_run():
    run = reach(line(), 0).run
    assert (run.length, run.value, list(run)) == (0, 0, [])


@pytest.mark.parametrize("model", [families.loop(9), families.doubling(3)])
def test_a_run_can_be_entered_at_any_step(model):
    run = reach(model, Fraction(7, 3)).run
    whole = list(run)
    assert len(whole) == run.length
    assert [step.counter for step in whole] == [
        sum(step.scale * model.transitions[step.transition].update for step in whole[: n + 1])
        for n in range(len(whole))
    ]
    for start in range(run.length + 2):
        assert list(run.steps(start)) == whole[start:]
    with pytest.raises(ValueError, match="0 or more"):
        next(run.steps(-1))


@pytest.mark.parametrize("method", GUARDED_METHODS)
def test_a_run_through_branching_recursion(method):
    """Only the leaves of a binary tree of calls add anything, and only its inner nodes subtract."""
    moves = (
        Transition("start", "in", push="main"),
        Transition("in", "out", 1),
        Transition("in", "in", push="left"),
        Transition("out", "between", -1, pop="left"),
        Transition("between", "in", push="right"),
        Transition("out", "out", pop="right"),
        Transition("out", "end", pop="main"),
    )
    model = Model("start", ("end",), moves, {"end": 40})
    for question in reach, cover:
        answer = question(model, Fraction(101, 2), method=method)
        assert answer
        check_run(model, answer, Fraction(101, 2), exact=question is reach)
