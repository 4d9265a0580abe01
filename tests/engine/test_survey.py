import os
import subprocess
import sys

import pytest

from benchmarks.engine import families
from c1pvass import Bound, Model, Transition, Undecided, survey
from tests.engine.support import line

UNBOUNDED = Bound(False, None, False)


def test_it_holds_exactly_the_states_that_are_reached():
    assert survey(line(2, -1, (0, 2), 1)) == {
        "s0": Bound(True, 0, True),
        "s1": Bound(True, 2, True),
        "s2": Bound(True, 2, False),
    }


def test_a_guard_on_the_initial_state_leaves_no_run():
    assert survey(Model("s", (), (Transition("s", "t", 5),), {"s": 1})) == {}


def test_a_return_goes_to_its_own_call_site():
    moves = (
        Transition("s", "f", 1, push="low"),
        Transition("s", "f", 9, push="high"),
        Transition("f", "low", pop="low"),
        Transition("f", "high", pop="high"),
    )
    assert {state: it.supremum for state, it in survey(Model("s", (), moves)).items()} == {
        "s": 0,
        "f": 9,
        "low": 1,
        "high": 9,
    }


@pytest.mark.parametrize("calls", [1, 2, 3])
def test_recursion_is_pumped_to_a_huge_limit_in_a_few_steps(calls):
    """def f(n): if n >= 2**63: return; f(n + 1); f(n); ..."""
    moves = [Transition("start", "f0", push="main"), Transition("out", "end", pop="main")]
    moves += [Transition("f0", "limit"), Transition("limit", "out"), Transition(f"f{calls}", "out")]
    for n in range(calls):
        moves.append(Transition(f"f{n}", "f0", int(n == 0), push=f"site{n}"))
        moves.append(Transition("out", f"f{n + 1}", pop=f"site{n}"))
    assert survey(Model("start", (), tuple(moves), {"limit": 2**63}), budget=500)["end"] == UNBOUNDED


def test_an_exhausted_budget_is_not_an_answer():
    with pytest.raises(Undecided, match="within 1000 steps"):
        survey(families.partition([2**n for n in range(40)]), budget=1000)


def test_the_steps_and_the_order_do_not_depend_on_the_hash_seed():
    script = """
from c1pvass import Undecided, survey
from tests.engine.support import random_program
for seed in range(20):
    for budget in range(0, 400, 7):
        try:
            print(budget, survey(random_program(seed, (2, 100)), budget=budget))
            break
        except Undecided:
            pass
"""
    root = os.path.join(os.path.dirname(__file__), "..", "..")
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=root, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert b"Bound" in first
    assert first == second


def test_the_call_that_follows_the_increment_is_the_one_pumped():
    """X -> X +1 X guard X | nothing. Pumping the first or the last X would lower the need by 1 a round."""
    moves = [Transition("start", "f0", push="main"), Transition("f0", "out"), Transition("f3", "out")]
    for n in range(3):
        moves.append(Transition(f"f{n}", "f0", int(n == 1), push=f"site{n}"))
        moves.append(Transition("out", f"f{n + 1}", pop=f"site{n}"))
    assert survey(Model("start", (), tuple(moves), {"f2": 2**63}), budget=500)["f3"] == UNBOUNDED
