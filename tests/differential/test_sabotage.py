"""The harness can fail: it notices a relaxation that is broken on purpose."""

from dataclasses import replace

import pytest

from tests.differential.adapter import damaged_models
from tests.differential.checks import disagreements, relaxation
from tests.differential.generator import counters
from tests.differential.shrink import shrink
from tests.differential.trial import Trial

SEEDS = range(60)
NO_REPLAY = "model cannot replay a trace"
COUNT_UP = """\
def _walk(depth):
    if depth >= 3:
        return depth
    return _walk(depth + 1)
def run(given):
    return _walk(0)
"""
LEFT_BEHIND = """\
count = 0
def walk():
    global count
    count += 1
    if count >= 2:
        raise LookupError
    try:
        walk()
    except LookupError:
        walk()
"""


def raise_guards(model):
    return replace(model, guards={state: guard + 1 for state, guard in model.guards.items()})


def lose_increments(model):
    def lose(move):
        return replace(move, update=0) if move.push and move.source != model.initial else move

    return replace(model, transitions=tuple(map(lose, model.transitions)))


def lose_pumps(model):
    return replace(model, transitions=tuple(move for move in model.transitions if move.source != move.target))


def lose_exceptions(model):
    kept = (move for move in model.transitions if not (move.pop and ".raise:" in move.source))
    return replace(model, transitions=tuple(kept))


def first_seed_with(kind):
    for seed in SEEDS:
        if any(each.kind == kind for each in disagreements(Trial(counters(seed)), [relaxation.models])):
            return seed
    return None


@pytest.mark.parametrize("damage", [raise_guards, lose_increments, lose_pumps])
def test_a_broken_relaxation_is_noticed(damage):
    with damaged_models(damage):
        seed = first_seed_with(NO_REPLAY)
    assert seed is not None
    assert disagreements(Trial(counters(seed)), [relaxation.models]) == []


def test_exceptions_that_do_not_pop_are_noticed():
    assert disagreements(Trial(LEFT_BEHIND)) == []
    with damaged_models(lose_exceptions):
        assert NO_REPLAY in {each.kind for each in disagreements(Trial(LEFT_BEHIND), [relaxation.models])}


@pytest.mark.parametrize("kind", ["model misses an arm", "model's bound is passed"])
def test_the_engines_false_proofs_are_noticed(kind):
    with damaged_models(lose_increments):
        assert first_seed_with(kind) is not None


def test_a_disagreement_is_shrunk():
    padded = COUNT_UP.replace("    if depth", "    print(depth)\n    spare = depth + 2\n    if depth")
    with damaged_models(lose_increments):
        small = shrink(padded, NO_REPLAY)
        assert NO_REPLAY in {each.kind for each in disagreements(Trial(small))}
    assert "print" not in small
    assert "spare" not in small
