"""The rewrites change how a program is spelt, and not what it does."""

import pytest

from tests.differential.generator import counters
from tests.differential.probes import compile_with_probes
from tests.differential.rewrites import REWRITES, rewritten
from tests.differential.runner import run
from tests.differential.scripts import Script
from tests.differential.starts import REQUIRED, Start, entries

SEEDS = range(40)


def behaviour(source):
    """How a call of the last entry ends, and the depths of the calls that it makes."""
    probed = compile_with_probes(source)
    entry = entries(probed.tree)[-1]
    arguments = {name: 3 for name, default in entry.parameters.items() if default is REQUIRED}
    done = run(probed, Start(entry, arguments, {}), Script(seed=1, failures=0.1))
    return done.ending, done.error, [each.depth for each in done.activations]


@pytest.mark.parametrize("name", REWRITES)
def test_a_rewrite_keeps_behaviour(name):
    sources = [each for each in map(counters, SEEDS) if "things" not in each and "reset" not in each]
    pairs = [(source, text) for source in sources if (text := rewritten(source, [name])[0]) != source]
    assert pairs
    for source, text in pairs:
        assert behaviour(text) == behaviour(source), text
