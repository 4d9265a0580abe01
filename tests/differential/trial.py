"""One program, with what the linter claims about it and what CPython does with it."""

from collections import Counter
from functools import cached_property
from random import Random
from typing import NamedTuple

from tests.differential.adapter import Claims
from tests.differential.probes import compile_with_probes
from tests.differential.runner import RECURSION_LIMIT, run
from tests.differential.scripts import scripts
from tests.differential.starts import any_start, entries, stated_start

_STATED_STARTS = 6
_SCRIPTS_A_START = 3
_OTHER_RUNS = 12


class Disagreement(NamedTuple):
    kind: str
    detail: str


class Trial:
    def __init__(self, source):
        self.source = source
        self.probed = compile_with_probes(source)
        self.entries = entries(self.probed.tree)
        self.public = [entry for entry in self.entries if not entry.name.startswith("_")]
        self.claims = Claims(source)
        self.tally = Counter()
        """How many claims of each kind have been put to the test."""

    def run(self, start, script, frames=RECURSION_LIMIT):
        self.tally["runs"] += 1
        return run(self.probed, start, script, frames)

    @cached_property
    def stated_starts(self):
        dice = Random(0)
        starts = [stated_start(entry, dice) for entry in self.public for _ in range(_STATED_STARTS)]
        return list({str(start): start for start in starts}.values())

    @cached_property
    def stated_runs(self):
        """Runs from the starts that verdicts cover. A program with few such starts gets more scripts."""
        count = _SCRIPTS_A_START * _STATED_STARTS // min(len(self.stated_starts) or 1, _STATED_STARTS)
        return _distinct(
            self.run(start, script)
            for seed, start in enumerate(self.stated_starts)
            for script in scripts(count + 2, seed, hostile=True)[seed % 3 :][:count]
        )

    @cached_property
    def runs(self):
        dice = Random(1)
        others = [
            self.run(any_start(dice.choice(self.public), self.probed, dice), script)
            for script in scripts(_OTHER_RUNS if self.public else 0, hostile=True)
        ]
        return _distinct(self.stated_runs + others)

    def outermost(self, run, is_wanted):
        """The wanted activations that lie within no other."""
        pending = [each for each in run.activations if each.parent is None]
        for activation in pending:
            if is_wanted(activation):
                yield activation
            else:
                pending += activation.calls

    def findings(self, *codes):
        return [finding for finding in self.claims.findings if finding.code in codes]


def _distinct(runs):
    """One run for each trace."""
    found = {}
    for each in runs:
        found.setdefault(
            (each.start.entry.line, each.ending, *(call.summary for call in each.activations)), each
        )
    return list(found.values())
