"""Hold the linter to CPython on many random programs, and count the faulty ones that get a finding.

Run from the repository's root: python -m benchmarks.differential
"""

import argparse
import gc
import sys
import time
from collections import Counter, defaultdict

from benchmarks.tables import print_table, share
from c1pvass_lint.rules import DEFAULT_CODES
from tests.differential.checks import CHECKS, disagreements, spelling
from tests.differential.faults import KINDS, TRULY_FAULTY, fault_of
from tests.differential.generator import generate
from tests.differential.shrink import shrink
from tests.differential.trial import Trial

DEAD_CODE = "CPV401"


class Results:
    def __init__(self, rewrites: bool) -> None:
        self.checks = [check for check in CHECKS if rewrites or check is not spelling.same_findings]
        self.tally: Counter[str] = Counter()
        self.codes: defaultdict[str, list[set[str]]] = defaultdict(list)
        """For each kind of fault, the default rules that fire on each program that has it."""
        self.disagreements = 0

    def add(self, seed: int, shrinks: bool) -> None:
        trial = Trial(generate(seed))
        for kind, detail in disagreements(trial, self.checks):
            self.disagreements += 1
            print(f"seed {seed}: {kind}: {detail}", flush=True)
            if shrinks:
                print(shrink(trial.source, kind), flush=True)
        self.codes[fault_of(trial)].append({each.code for each in trial.claims.findings} & DEFAULT_CODES)
        self.tally.update(trial.tally, programs=1)

    def show(self) -> None:
        counts = [*self.tally.most_common(), ("disagreements", self.disagreements)]
        print_table(["Checked", "Count"], ([name, f"{count:,}"] for name, count in counts))
        print()
        groups = {kind: self.codes[kind] for kind in KINDS}
        groups["truly faulty"] = [codes for kind in TRULY_FAULTY for codes in self.codes[kind]]
        print_table(
            ["Some start", "With a finding", f"With one other than {DEAD_CODE}"],
            (
                [kind, share(map(bool, found)), share(bool(codes - {DEAD_CODE}) for codes in found)]
                for kind, found in groups.items()
            ),
        )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--programs", type=int, default=20_000, metavar="N", help="how many (default: 20000)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    parser.add_argument("--shrink", action="store_true", help="print a minimal program for each disagreement")
    parser.add_argument("--no-rewrites", action="store_true", help="leave out the check of other spellings")
    arguments = parser.parse_args()
    gc.set_threshold(50_000)  # Traces are many small objects; collecting less often saves time.
    results = Results(not arguments.no_rewrites)
    for done, seed in enumerate(range(arguments.first, arguments.first + arguments.programs), 1):
        results.add(seed, arguments.shrink)
        if done % 1000 == 0:
            print(f"{done:,} programs, {results.disagreements} disagreements", file=sys.stderr)
    results.show()
    print(f"\n{time.process_time():.0f} s of CPU time")
    return 1 if results.disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
