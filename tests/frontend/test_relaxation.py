"""How each kind of statement is relaxed, seen through what the model proves about the counter `n`.

Each program has one test against `BOUND`. Trying numbers in its place finds how far the model lets `n` get.
"""

import math

import pytest

from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.relax import Root, View, relax
from tests.frontend.lowering import lowered

FAR = 1000


def may_pass(text, bound, start, sign=1):
    """Whether the model, started in `f`, has a run on which the test against `BOUND` is true."""
    line = text.lstrip("\n").partition("BOUND")[0].count("\n") + 1
    program = lowered(text.replace("BOUND", str(bound)))
    holders = {
        procedure: variable
        for procedure in program.procedures
        for variable in (*program.variables, *procedure.parameters)
        if variable.name == "n" and program.sees(procedure, variable)
    }
    root = next(procedure for procedure in program.procedures if procedure.name == "f")
    relaxation = relax(Dataflow(program), View(holders, sign), [Root(root, start)])
    (test,) = (node for node, branch in program.find(Branch) if branch.span.line == line)
    return relaxation.reaches(test, True)


def highest(text, start):
    if may_pass(text, FAR, start):
        return math.inf
    return next(bound for bound in range(12, -12, -1) if may_pass(text, bound, start))


def recursion(*lines):
    """A function that tests its counter on entry, and may go on to these lines."""
    opening = ["def f(n):", "if n >= BOUND: print()", "if done(): return"]
    return "\n    ".join([*opening, *lines]) + "\n"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("f(n)", 5),
        ("f(n - 1)", 5),
        ("f(n + 1)", math.inf),
        ("n += 1; f(n)", math.inf),
        ("n += 3; n -= 3; f(n)", 5),
        ("rest = n + 1; f(rest - 2)", 5),
    ],
)
def test_updates_are_folded(line, expected):
    assert highest(recursion(line), start=5) == expected


@pytest.mark.parametrize(
    "guard", ["assert n >= 6;", "if n >= 6:", "if n > 5:", "if n == 6:", "if not n < 6:", "if n - 1 >= 5:"]
)
def test_a_lower_bound_is_a_guard(guard):
    text = recursion(f"{guard} f(n + 1)")
    assert (highest(text, start=5), highest(text, start=6)) == (5, math.inf)


@pytest.mark.parametrize("condition", ["n < 3", "n != 5", "n % 2 == 0", "wanted(n)"])
def test_any_other_condition_is_no_guard(condition):
    assert highest(recursion(f"if {condition}: f(n + 1)"), start=5) == math.inf


@pytest.mark.parametrize(("start", "expected"), [(7, 7), (0, 0), (-4, -4), (None, math.inf)])
def test_the_start_value(start, expected):
    assert highest(recursion("f(n - 1)"), start) == expected


def test_the_mirror_makes_an_upper_bound_a_guard():
    text = recursion("f(n + 1)").replace(">=", "<=")
    assert [bound for bound in (0, 4, 5, 6) if may_pass(text, bound, start=5, sign=-1)] == [5, 6]
    assert may_pass(text, 0, start=5)
    assert may_pass(text.replace("n + 1", "n - 1"), 0, start=5, sign=-1)


def test_a_decrement_below_zero_is_not_blocked():
    text = """
    def f(n):
        g(n - 7)
    def g(n):
        if n <= BOUND: print()
        f(n)
    """
    assert may_pass(text, -7, start=0)


@pytest.mark.parametrize(("value", "result"), [("n // 2", -4), ("n >> 1", -4), ("n % 3", 1)])
def test_division_may_raise_a_negative_counter(value, result):
    assert may_pass(recursion(f"f({value})"), result, start=-8)


@pytest.mark.parametrize("line", ["f(n * 2)", "f(size())", "n = size(); f(n)"])
def test_a_write_that_is_not_understood_gives_any_value(line):
    assert highest(recursion(line), start=5) == math.inf


def test_a_shared_counter_returns_to_the_call_site_that_was_pushed():
    text = """
    def f(n):
        def rest():
            nonlocal n
            if more(): rest()
            else: n += 1
        rest()
        if n >= BOUND: print()
        n += 5
        rest()
    """
    assert highest(text, start=5) == 6


def test_an_exception_carries_a_shared_counter_to_the_handler():
    text = """
    def f(n):
        def rest():
            nonlocal n
            if more(): return rest()
            n += 2
            raise ValueError
        try:
            rest()
        except ValueError:
            if n >= BOUND: print()
    """
    assert highest(text, start=5) == 7


def test_a_counter_threaded_through_the_result_comes_back():
    text = """
    def f(n):
        if done(): return n + 2
        n = f(n)
        if n >= BOUND: print()
        return n
    """
    assert highest(text, start=5) == 7


def test_a_parameter_is_unchanged_after_a_call():
    text = """
    def f(n):
        def rest(n):
            if n < 50: rest(n + 1)
        rest(n + 3)
        if n >= BOUND: print()
    """
    assert highest(text, start=5) == 5


@pytest.mark.parametrize(
    "text", [recursion("if n >= 6: f(9)"), recursion("if n >= 6: f()").replace("f(n)", "f(n=9)")]
)
def test_a_constant_or_a_default_is_a_new_start_once_its_call_is_live(text):
    assert (highest(text, start=5), highest(text, start=6)) == (5, 9)
