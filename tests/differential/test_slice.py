"""A seeded slice of the long run in `benchmarks/differential.py`."""

from collections import Counter

import pytest

from tests.differential.checks import disagreements
from tests.differential.generator import counters
from tests.differential.trial import Trial

SEEDS = range(150)
KNOWN = {5: ["CPV201 values differ"]}
"""The message quotes a start value that the program does not have."""


@pytest.fixture(scope="module")
def results():
    found, tally = {}, Counter()
    for seed in SEEDS:
        trial = Trial(counters(seed))
        found[seed] = disagreements(trial)
        tally += trial.tally
    return found, tally


def test_the_linter_agrees_with_cpython(results):
    found, _ = results
    assert {seed: [kind for kind, _ in each] for seed, each in found.items() if each} == KNOWN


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
    ],
)
def test_the_slice_tries_every_kind_of_claim(results, claim):
    _, tally = results
    assert tally[claim] > 0
