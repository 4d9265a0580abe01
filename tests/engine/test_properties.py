"""Seeded random models: the methods against the brute-force oracle, and against each other."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from c1pvass import Model, bound, cover, reach, survey, values
from tests.engine.oracle import bound_of, explore
from tests.engine.support import HALVES, THOROUGH, check_run, methods_for, random_graph, random_program

SMALL = (1, 2, 3, 5)
with_and_without_guards = pytest.mark.parametrize("guards", [(), SMALL], ids=["unguarded", "guarded"])
each_shape = pytest.mark.parametrize("generate", [random_graph, random_program])


def seeds(count: int) -> range:
    return range(count * 20 if THOROUGH else count)


def is_dense(model: Model) -> bool:
    """The phased grammar of a dense graph has thousands of rules, which can keep Z3 busy for minutes."""
    return len(model.transitions) > 2 * len(model.states)


def methods(model: Model, seed: int) -> list[str]:
    use_z3 = seed % 7 == 0 and not is_dense(model)
    return [method for method in methods_for(model) if method != "parikh" or use_z3]


def finite_model(seed: int, guards: tuple[int, ...]) -> Model:
    return (
        random_graph(seed, guards, acyclic=True)
        if seed % 3
        else random_program(seed, guards, recursive=False)
    )


@with_and_without_guards
def test_models_with_finitely_many_paths_match_the_oracle_exactly(guards):
    for seed in seeds(200):
        model = finite_model(seed, guards)
        ranges = explore(model, max_steps=200)
        assert survey(model) == {state: bound_of(found) for state, found in ranges.items()}, seed
        accepted = set().union(*(ranges.get(state, ()) for state in model.final))
        probes = [Fraction(n, 2) for n in range(2 * (bound_of(accepted).supremum or 0) + 3)]
        expected = [k for k in probes if any(it.has(k) for it in accepted)]
        for method in methods(model, seed):
            assert bound(model, method=method) == bound_of(accepted), (seed, method)
            found = values(model, method=method)
            assert [k for k in probes if k in found] == expected, (seed, method)


@each_shape
@with_and_without_guards
def test_every_short_run_is_found_and_every_yes_replays(generate, guards):
    for seed in seeds(100):
        model = generate(seed, guards)
        ranges = explore(model, max_steps=6)
        assert ranges.keys() <= survey(model).keys(), seed
        accepted = [it for state in model.final for it in ranges.get(state, ())]
        found = values(model)
        assert all(k in found for k in HALVES if any(it.has(k) for it in accepted)), seed
        for k in Fraction(0), Fraction(seed % 7), Fraction(seed % 23, 3):
            for method in methods(model, seed):
                reached, covered = reach(model, k, method=method), cover(model, k, method=method)
                assert reached.holds == (k in found), (seed, method, k)
                assert covered.holds == (k in found or any(it.low >= k for it in found.intervals))
                check_run(model, reached, k, exact=True)
                check_run(model, covered, k, exact=False)


@each_shape
@pytest.mark.parametrize("guards", [(), SMALL, (2, 10**9, 10**9 + 1)], ids=["unguarded", "small", "huge"])
def test_the_methods_agree(generate, guards):
    for seed in seeds(25):
        if is_dense(model := generate(seed, guards)):
            continue
        answers = {
            (values(model, method=method), bound(model, method=method)) for method in methods_for(model)
        }
        assert len(answers) == 1, seed


@each_shape
def test_the_survey_is_the_bound_of_each_state(generate):
    for seed in seeds(60):
        model = generate(seed, SMALL if seed % 2 else ())
        bounds = {state: bound(replace(model, final=(state,))) for state in model.states}
        assert survey(model) == {state: it for state, it in bounds.items() if it != bound_of(set())}, seed


@each_shape
def test_the_order_of_transitions_does_not_matter(generate):
    for seed in seeds(100):
        model = generate(seed, SMALL)
        shuffled = random.Random(seed).sample(model.transitions, len(model.transitions))
        assert values(replace(model, transitions=tuple(shuffled))) == values(model), seed


@each_shape
def test_the_steps_of_a_survey_do_not_grow_with_the_guards(generate):
    for seed in seeds(300):
        large, huge = (survey(generate(seed, (3, size, 2 * size)), budget=5000) for size in (10**6, 2**63))
        assert large == huge, seed
