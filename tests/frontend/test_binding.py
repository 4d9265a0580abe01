"""Argument binding, held to CPython's."""

import random
from collections import Counter

import pytest

from c1pvass_frontend.lower.binding import Passed, bind
from c1pvass_frontend.lower.signatures import Signature
from c1pvass_frontend.program.expressions import Opaque, Variable, opaque
from tests.frontend.lowering import indexed

NAMES = "abcde"
P, Q, R = (Variable(number, name, "name", 0) for number, name in enumerate("pqr"))


def function(parameters):
    return Signature.of(indexed(f"def f({parameters}): pass").top.children[0])


def random_parameters(rng):
    """Every default is `None`, which is also how `bind` says "the default"."""
    names = NAMES[: rng.randint(0, len(NAMES))]
    slash, star = sorted(rng.randint(0, len(names)) for _ in range(2))
    required = rng.randint(0, star)
    parts = [name if place < required else f"{name}=None" for place, name in enumerate(names[:star])]
    if slash:
        parts.insert(slash, "/")
    if rng.random() < 0.3:
        parts.append("*args")
    elif names[star:]:
        parts.append("*")
    parts += [rng.choice([name, f"{name}=None"]) for name in names[star:]]
    return ", ".join([*parts, "**kwargs"] if rng.random() < 0.3 else parts)


def bound_by_cpython(parameters, passed):
    """A real call. `inspect.Signature.bind` differs from one on a keyword named like a positional-only."""
    namespace = {}
    exec(f"def f({parameters}): return locals()", namespace)
    try:
        bound = namespace["f"](*passed.positional, **passed.keywords)
    except TypeError:
        return None
    if "args" in bound:
        bound["args"] = opaque(*bound["args"])
    if "kwargs" in bound:
        bound["kwargs"] = opaque(*bound["kwargs"].values())
    return bound


def test_random_calls_bind_as_in_cpython():
    rng, accepted = random.Random(0), Counter()
    values = [Variable(number, f"v{number}", "name", 0) for number in range(7)]
    for _ in range(400):
        parameters = random_parameters(rng)
        callee = function(parameters)
        for _ in range(10):
            keywords = rng.sample([*NAMES, "args"], rng.randint(0, 3))
            passed = Passed(values[: rng.randint(0, 4)], dict(zip(keywords, values[4:], strict=False)))
            expected = bound_by_cpython(parameters, passed)
            assert bind(callee, passed) == expected, (parameters, passed)
            accepted[expected is not None] += 1
    assert min(accepted[True], accepted[False]) > 500


@pytest.mark.parametrize(
    ("parameters", "passed", "expected"),
    [
        ("a, b=0, *, c=0", Passed([P], splat=[Q]), {"a": P, "b": opaque(Q), "c": None}),
        ("a=0, /, b=0, *, c", Passed(keyword_splat=[Q]), {"a": None, "b": opaque(Q), "c": opaque(Q)}),
        ("a=0, b=0", Passed(keyword_splat=[Q], not_in_splat=frozenset("a")), {"a": None, "b": opaque(Q)}),
        ("*args, **kwargs", Passed(splat=[P], keyword_splat=[Q]), {"args": P, "kwargs": Q}),
        ("*args", Passed([P], splat=[Q]), {"args": opaque(P, Q)}),
        ("*args", Passed(), {"args": Opaque()}),
        ("*, a", Passed(splat=[P]), None),
    ],
)
def test_a_splat_may_fill_the_parameters_that_it_can_reach(parameters, passed, expected):
    assert bind(function(parameters), passed) == expected


@pytest.mark.parametrize(
    ("first", "then", "expected"),
    [
        (Passed([P]), Passed([Q]), {"a": P, "b": Q}),
        (Passed([P], {"b": Q}), Passed(keywords={"b": R}), {"a": P, "b": R}),
        (Passed([P], {"b": Q}), Passed(keyword_splat=[R]), {"a": P, "b": opaque(Q)}),
        (Passed(splat=[P]), Passed([Q]), {"a": opaque(P, Q), "b": opaque(P, Q)}),
    ],
    ids=["in order", "a keyword overrides", "a splat may override", "a splat hides positions"],
)
def test_a_partial_puts_its_values_first(first, then, expected):
    assert bind(function("a, b=0"), then.after(first)) == expected
