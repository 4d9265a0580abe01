"""A seeded slice of the long run in `benchmarks/differential.py`."""

from collections import Counter

import pytest

from tests.differential.checks import disagreements
from tests.differential.families import family_of

SEEDS = [*range(200), 291]
"""The last is there for its CPV101, which few programs get."""


@pytest.fixture(scope="module")
def results():
    found, tally = {}, Counter()
    for seed in SEEDS:
        family = family_of(seed)
        trial = family.trial(seed)
        found[seed] = disagreements(trial, family.checks)
        tally += trial.tally
    return found, tally


def test_the_linter_agrees_with_cpython(results):
    found, _ = results
    assert {seed: each for seed, each in found.items() if each} == {}


@pytest.mark.parametrize(
    "claim",
    [
        "exhaustive searches",
        "dead arms",
        "functions that never return",
        "unreached limits",
        "models",
        "replayed traces",
        "bounds",
        "greatest depths",
        "assertions that hold",
        "limits that hold",
        "forced witnesses",
        "possible witnesses",
        "rewritten programs",
        "respelt programs",
        "depth formulas",
        "functions that end, as counted",
        "functions that end, as visited",
        "functions that end, as data",
        "cycles that never end",
        "unreached limits of loops",
        "loops that stand still",
        "last attempts that are never seen",
    ],
)
def test_the_slice_tries_every_kind_of_claim(results, claim):
    _, tally = results
    assert tally[claim] > 0
