"""A seeded slice of the long run in `benchmarks/differential.py`."""

from collections import Counter

import pytest

from tests.differential.checks import disagreements
from tests.differential.families import family_of

SEEDS = [*range(200), 291]
"""The last is there for its CPV101, which few programs get."""
KNOWN = {9}
"""A counter that moves away from a limit that is a parameter gets no finding."""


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
    assert {
        seed: kind
        for seed, each in found.items()
        for kind, _ in each
        if not (seed in KNOWN and "change" in kind)
    } == {}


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
