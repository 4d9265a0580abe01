"""The search's sets of integers never lose a value. If one did, a proof by exhaustion could be false."""

import operator
import random
from itertools import product

import pytest

from c1pvass_frontend.arithmetic import MOST_BITS
from c1pvass_lint.search.ranges import ANY_INTEGER, Range, as_range, between, calculate, clip, hull, widen

WINDOW = range(-25, 26)
OPERATIONS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv, "%": operator.mod,
    "<<": operator.lshift, ">>": operator.rshift, "&": operator.and_, "min": min, "max": max,
}  # fmt: skip


def random_end(rng):
    return None if rng.random() < 0.25 else rng.randint(-12, 12)


def random_set(rng):
    if rng.random() < 0.35:
        return rng.randint(-4, 8)
    found = between(random_end(rng), random_end(rng), rng.randint(1, 6), rng.randint(-6, 6))
    return random_set(rng) if found is None else found


def random_pairs():
    rng = random.Random(0)
    return [(random_set(rng), random_set(rng)) for _ in range(600)]


def members(integers):
    """Those in a window that reaches well past every end."""
    return set() if integers is None else set(filter(as_range(integers).__contains__, WINDOW))


def test_between_holds_just_the_integers_described():
    for low, high, step, residue in product((None, -5, 0, 3), (None, -5, 3, 4), (1, 2, 5), (-1, 0, 7)):
        inside = range(WINDOW.start if low is None else low, WINDOW.stop if high is None else high + 1)
        assert members(between(low, high, step, residue)) == {n for n in inside if (n - residue) % step == 0}


@pytest.mark.parametrize("symbol", OPERATIONS)
def test_calculate_holds_every_result(symbol):
    """An operation that may raise has no result, so an exception here is a failure too."""
    results = [(left, right, calculate(symbol, left, right)) for left, right in random_pairs()]
    known = [(left, right, as_range(result)) for left, right, result in results if result is not None]
    assert len(known) > 100
    for left, right, result in known:
        concrete = {OPERATIONS[symbol](a, b) for a, b in product(members(left), members(right))}
        assert [value for value in concrete if value not in result] == [], (left, right)


def test_hull_holds_both():
    for first, second in random_pairs():
        assert members(first) | members(second) <= members(hull(first, second)), (first, second)


@pytest.mark.parametrize("landmarks", [(), (-10, -1, 0, 1, 7)])
def test_widen_holds_both(landmarks):
    for old, new in random_pairs():
        assert members(old) | members(new) <= members(widen(old, new, landmarks)), (old, new)


def test_clip_keeps_just_what_lies_between():
    rng = random.Random(0)
    for _ in range(600):
        integers, low, high = random_set(rng), random_end(rng), random_end(rng)
        expected = members(integers) & members(Range(low, high))
        assert members(clip(integers, low, high)) == expected, (integers, low, high)


def test_sets_keep_their_spacing():
    """This is how the search sees that a count-down by 2 from an odd number steps over 0."""
    odd = widen(7, 5)
    assert odd == Range(None, 7, 2, 1)
    assert calculate("-", odd, 2) == Range(None, 5, 2, 1)
    assert calculate("%", odd, 2) == 1
    assert clip(odd, 0, 0) is None


def test_widen_stops_at_a_landmark_before_it_gives_up_an_end():
    assert widen(0, 1, [10]) == Range(0, 10)
    assert widen(Range(0, 10), 11, [10]) == Range(0, None)


def test_a_huge_end_becomes_an_open_one():
    assert calculate("*", Range(-2, 2), 2**MOST_BITS) == ANY_INTEGER
