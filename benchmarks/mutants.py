"""Seed faults into the counter-steered functions of real code, and count how many the linter catches.

Run from the repository's root: python -m benchmarks.mutants CORPUS
"""

import csv
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.faults import KINDS, Mutant, mutants
from benchmarks.sources import corpus_parser, sources
from benchmarks.tables import print_table, share
from c1pvass_frontend.source import Source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES

# The model-labelled verdicts in mutant_verdicts.csv. docs/benchmarks.md defines them.
BROKEN = ("endless", "limit", "crashes")
VERDICTS = (*BROKEN, "ends", "not-recursive", "unlabelled")


class Trial(NamedTuple):
    mutant: Mutant
    verdict: str
    new_codes: tuple[str, ...]
    """Those of the findings that the original file does not have."""
    errors: tuple[str, ...]

    @property
    def caught(self) -> bool:
        return bool(self.new_codes)

    @property
    def broken(self) -> bool:
        return self.verdict in BROKEN


def trials(corpus: Path, only: str, kinds: Sequence[str]) -> Iterator[Trial]:
    with Path(__file__).with_name("mutant_verdicts.csv").open(newline="") as table:
        verdicts = {(row["file"], row["fingerprint"]): row["verdict"] for row in csv.DictReader(table)}
    for file, source in sources(corpus, only):
        if seeded := [mutant for mutant in mutants(file, source) if mutant.kind in kinds]:
            print(f"{file}: {len(seeded)} mutants", file=sys.stderr)
            before, _ = _lint(source)
            for mutant in seeded:
                after, errors = _lint(mutant.source())
                verdict = verdicts.get((file, mutant.fingerprint), "unlabelled")
                yield Trial(mutant, verdict, tuple(code for code, _ in after - before), errors)


def _lint(source: Source) -> tuple[Counter[tuple[str, str | None]], tuple[str, ...]]:
    """Findings by code and function, since a mutation moves lines; and any internal errors."""
    analysis = analyse(source, Options(codes=DEFAULT_CODES))
    return Counter((finding.code, finding.function) for finding in analysis.findings), analysis.errors


def _print_diffs(results: Sequence[Trial]) -> None:
    for mutant, verdict, codes, _ in results:
        print(f"# {mutant.function}: {mutant.kind} {mutant.fingerprint} ({verdict})", *codes)
        print(mutant.diff(), end="\n\n")


def _print_shares(results: Sequence[Trial], kinds: Sequence[str]) -> None:
    groups = {kind: [each for each in results if each.mutant.kind == kind] for kind in kinds}
    print_table(
        ["Fault", "Caught, of all mutants", "Caught, of the really broken"],
        (
            [kind, share(each.caught for each in group), share(each.caught for each in group if each.broken)]
            for kind, group in {**groups, "all": results}.items()
        ),
    )
    print()
    print_table(
        ["Verdict (model-labelled)", "Caught"],
        (
            [verdict, share(each.caught for each in results if each.verdict == verdict)]
            for verdict in VERDICTS
        ),
    )


def main() -> int:
    parser = corpus_parser(__doc__)
    parser.add_argument("--only", default="", metavar="TEXT", help="only files whose name contains this")
    parser.add_argument("--kind", action="append", choices=KINDS, help="only this fault (repeatable)")
    parser.add_argument("--misses", action="store_true", help="show the broken or unlabelled ones not caught")
    parser.add_argument("--surprises", action="store_true", help="show the others that were caught")
    arguments = parser.parse_args()
    kinds = arguments.kind or list(KINDS)
    results = list(trials(arguments.corpus, arguments.only, kinds))
    suspect = (*BROKEN, "unlabelled")
    if arguments.misses:
        _print_diffs([each for each in results if each.verdict in suspect and not each.caught])
    if arguments.surprises:
        _print_diffs([each for each in results if each.verdict not in suspect and each.caught])
    _print_shares(results, kinds)
    errors = [
        f"{each.mutant.file} {each.mutant.fingerprint}: {error}" for each in results for error in each.errors
    ]
    for error in errors:
        print(error, file=sys.stderr)
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())
