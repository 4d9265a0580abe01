"""The prover's bounds, held to brute force over small integers."""

import math
import operator
import random
from itertools import product

import pytest

from c1pvass_frontend.measures.prover import Prover
from c1pvass_frontend.measures.terms import Condition, Terms, at_most, minus
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.linear import Linear, combine
from tests.frontend.lowering import lowered

OPERATORS = {
    "//": operator.floordiv,
    "%": operator.mod,
    "&": operator.and_,
    ">>": operator.rshift,
    "*": operator.mul,
}
OPERATORS |= {"min": min, "max": max, "+": operator.add, "-": operator.sub}
RELATIONS = {"<=": operator.le, "==": operator.eq, "!=": operator.ne}


@pytest.fixture
def algebra():
    program = lowered("def f(a, b): return f(a - 1, b - 1)")
    terms = Terms(Dataflow(program), ())
    return terms, Prover(terms), *map(terms.input, program.cycle[0].parameters)


def expression(choose, terms, inputs, depth):
    """A symbolic value, and the function that works it out."""
    if not depth:
        place, number = choose.randrange(3), choose.randint(-3, 4)
        return (inputs[place], lambda *point: point[place]) if place < 2 else (number, lambda *_: number)
    symbol = choose.choice(list(OPERATORS))
    (left, first), (right, second) = (
        expression(choose, terms, inputs, choose.randrange(depth)) for _ in "ab"
    )
    value = combine(left, right, int(f"{symbol}1")) if symbol in "+-" else terms.apply(symbol, (left, right))
    return value, lambda *point: OPERATORS[symbol](first(*point), second(*point))


@pytest.mark.parametrize("seed", range(10))
def test_no_integers_lie_below_the_bound(algebra, seed):
    terms, prover, *inputs = algebra
    choose, bounded = random.Random(seed), 0
    for _ in range(60):
        (goal, work), *drawn = (expression(choose, terms, inputs, 2) for _ in range(4))
        tests = [
            (form, test, choose.choice(list(RELATIONS))) for form, test in drawn if isinstance(form, Linear)
        ]
        least = prover.least(goal, [Condition(form, relation) for form, _, relation in tests])
        bounded += least > -math.inf
        for point in product(range(-6, 7), repeat=2):
            try:
                is_allowed = all(RELATIONS[relation](test(*point), 0) for _, test, relation in tests)
                value = work(*point)
            except (ZeroDivisionError, ValueError):
                continue
            assert not is_allowed or value >= least
    assert bounded > 10


def test_the_lemmas_that_real_code_needs(algebra):
    terms, prover, a, b = algebra
    middle = terms.apply("//", (combine(a, b, 1), 2))
    assert prover.least(minus(a, terms.apply("//", (a, 10))), [at_most(1, a)]) == 1
    assert prover.least(minus(b, terms.apply("%", (a, b))), [at_most(0, b), Condition(b, "!=")]) == 1
    assert prover.least(minus(b, middle), [at_most(a, minus(b, 1))]) == 1
    assert prover.least(minus(middle, a), [at_most(a, minus(b, 1))]) == 0
    assert prover.least(minus(a, terms.apply("&", (a, minus(a, 1)))), [at_most(1, a)]) == 1
