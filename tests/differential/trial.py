"""One program, with what the linter claims about it and what CPython does with it."""

from collections import Counter
from functools import cached_property
from random import Random
from typing import NamedTuple

from tests.differential.adapter import Insides
from tests.differential.probes import compile_with_probes
from tests.differential.report import report_on
from tests.differential.runner import RECURSION_LIMIT, run
from tests.differential.scripts import scripts
from tests.differential.starts import any_start, entries, qualified_names, stated_start

_STATED_STARTS = 6
_SCRIPTS_A_START = 4
_OTHER_RUNS = 12


class Disagreement(NamedTuple):
    kind: str
    detail: str


class Trial:
    def __init__(self, source, plain=None):
        self.source, self.plain = source, plain
        """The program, and the plainest spelling of the same idea if it has one."""
        self.probed = compile_with_probes(source)
        self.entries = entries(self.probed.tree)
        self.public = [entry for entry in self.entries if not entry.name.startswith("_")]
        self.names = qualified_names(self.probed.tree)
        self.tally = Counter()
        """How many claims of each kind have been put to the test."""

    @cached_property
    def insides(self):
        return Insides(self.source)

    @cached_property
    def report(self):
        return report_on(self.source)

    @cached_property
    def listed(self):
        """The verdicts, by the line of their function."""
        return {verdict.span.line: verdict for verdict in self.report.verdicts}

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
        return [finding for finding in self.report.findings if finding.code in codes]

    def functions_named(self, name):
        """A property's getter and setter share a name."""
        return {line for line, each in self.names.items() if each == name}

    def function_of(self, finding):
        """The finding itself may lie in a helper. A nameless lambda is known by the finding's line."""
        named = self.functions_named(finding.function) or {finding.span.line}
        return max((line for line in named if line <= finding.span.line), default=min(named))

    def cycle_of(self, function):
        cycle = self.listed[function].cycle
        return {line for line, verdict in self.listed.items() if verdict.cycle == cycle}

    def covered(self, runs, function):
        """The outermost calls of a function's cycle that its verdict speaks of, each with its run.

        A public function's verdict is about its own start values, and not about what a caller makes of them.
        """
        cycle = self.cycle_of(function)
        return [
            (run, root)
            for run in runs
            for root in self.outermost(run, lambda each: each.function in cycle)
            if root.parent is None or self._is_private(root.function)
        ]

    def _is_private(self, function):
        owner, _, name = self.names.get(function, "").rpartition(".")
        return owner in self.names.values() or (name.startswith("_") and not name.endswith("__"))


def _distinct(runs):
    """One run for each trace."""
    found = {}
    for each in runs:
        found.setdefault(
            (each.start.entry.line, each.ending, *(call.summary for call in each.activations)), each
        )
    return list(found.values())
