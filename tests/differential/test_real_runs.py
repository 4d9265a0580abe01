"""The profiler behind `benchmarks/recursion.py` sees recursion, and a depth that is too low is noticed."""

import pytest

from benchmarks import profiler, recursion

SOURCE = """\
LIMIT = 3
def walk(depth=0):
    if depth < LIMIT:
        step(depth)
def step(depth):
    walk(depth + 1)
def once():
    walk()
"""
WALK, STEP = "small.py:2", "small.py:5"


@pytest.fixture
def seen(tmp_path, monkeypatch):
    path, names = tmp_path / "small.py", {}
    path.write_text(SOURCE)
    exec(compile(SOURCE, path, "exec"), names)
    monkeypatch.setitem(profiler.WORKLOADS, "small", lambda: [names["once"]])
    return profiler.profile(tmp_path, "small", [WALK])


def test_only_what_is_on_the_stack_twice_is_seen(seen):
    assert {place: each["most_frames"] for place, each in seen.items()} == {WALK: 4, STEP: 3}
    assert seen[WALK]["way_round"] == ["walk", "step"]


@pytest.mark.parametrize(
    ("formula", "starts", "expected"),
    [("2 * (LIMIT - depth) + 1", "0", [(7, 7)]), ("LIMIT", "0", [(3, 7)]), ("LIMIT", "1", [])],
)
def test_a_depth_is_compared_from_its_starts(seen, formula, starts, expected):
    verdict = {"greatest_depth": None, "depth": formula, "counters": [{"name": "depth", "starts": starts}]}
    compared = recursion.comparisons(seen, {WALK: verdict, STEP: verdict})
    assert [(each.bound, each.frames) for each in compared] == expected
