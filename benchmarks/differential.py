"""Hold the linter to CPython on many random programs, and count the faulty ones that get a finding.

Run from the repository's root: python -m benchmarks.differential
"""

import argparse
import gc
import sys
import time
from collections import Counter, defaultdict
from itertools import count, islice
from math import inf

from benchmarks.tables import print_table, share
from c1pvass_lint.rules import DEFAULT_CODES
from tests.differential.checks import disagreements, spelling
from tests.differential.families import FAMILIES, family_of
from tests.differential.faults import KINDS, TRULY_FAULTY, fault_of
from tests.differential.shrink import shrink

DEAD_CODE = "CPV401"


class Results:
    def __init__(self, rewrites: bool, shrinks: bool) -> None:
        self._left_out = () if rewrites else (spelling.same_findings,)
        self._shrinks = shrinks
        self.tally: Counter[str] = Counter()
        self.codes: defaultdict[tuple[str, str], list[set[str]]] = defaultdict(list)
        """For each family and kind of fault, the default rules that fire on each program that has it."""
        self.disagreements: Counter[str] = Counter()

    def add(self, seed: int) -> None:
        family = family_of(seed)
        trial, checks = family.trial(seed), [each for each in family.checks if each not in self._left_out]
        for kind, detail in disagreements(trial, checks):
            print(f"seed {seed}: {kind}: {detail}", flush=True)
            if self._shrinks and kind not in self.disagreements:
                print(shrink(trial.source, kind, checks), flush=True)
            self.disagreements[kind] += 1
        codes = {each.code for each in trial.report.findings} & DEFAULT_CODES
        self.codes[family.name, fault_of(trial)].append(codes - {DEAD_CODE})
        self.tally.update(trial.tally, programs=1)

    def show(self) -> None:
        counts = [*self.tally.most_common(), ("disagreements", self.disagreements.total())]
        counts += [(f"- {kind}", number) for kind, number in self.disagreements.most_common()]
        print_table(["Checked", "Count"], ([name, f"{number:,}"] for name, number in counts))
        print(f"\nPrograms with a finding other than {DEAD_CODE}:\n")
        groups = {kind: [kind] for kind in KINDS} | {"truly faulty": list(TRULY_FAULTY)}
        print_table(
            ["Some start", *FAMILIES],
            ([title, *(self._found(name, kinds) for name in FAMILIES)] for title, kinds in groups.items()),
        )

    def _found(self, family: str, kinds: list[str]) -> str:
        return share(bool(codes) for kind in kinds for codes in self.codes[family, kind])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--programs", type=int, default=20_000, metavar="N", help="how many (default: 20000)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    parser.add_argument(
        "--shrink", action="store_true", help="print a minimal program for each kind of disagreement"
    )
    parser.add_argument("--family", choices=FAMILIES, help="only the seeds that give this kind of program")
    parser.add_argument("--minutes", type=float, default=inf, metavar="N", help="stop after this long")
    parser.add_argument("--no-rewrites", action="store_true", help="leave out the check of other spellings")
    arguments = parser.parse_args()
    gc.set_threshold(50_000)  # Traces are many small objects; collecting less often saves time.
    results = Results(not arguments.no_rewrites, arguments.shrink)
    seeds = (seed for seed in count(arguments.first) if arguments.family in (None, family_of(seed).name))
    deadline = time.monotonic() + 60 * arguments.minutes
    try:
        for done, seed in enumerate(islice(seeds, arguments.programs), 1):
            results.add(seed)
            if done % 1000 == 0:
                print(f"{done:,} programs, {results.disagreements.total()} disagreements", file=sys.stderr)
            if time.monotonic() > deadline:
                break
    finally:  # A long run that is interrupted still gives its figures.
        results.show()
        print(f"\n{time.process_time():.0f} s of CPU time")
    return 1 if results.disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
