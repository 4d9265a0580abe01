"""Lint published code that holds a known fault, and the version that mends it.

Run from the repository's root: python -m benchmarks.releases FOLDER

A fault is caught if a finding, or a place that it names, lies on the row's lines. A finding in the
mended version is a false alarm if it is in the row's function, or repeats one that caught the fault.

The columns of releases.tsv, whose rows are model-labelled ("-" is none):
  batch           1 was known when the rules were designed; 2 was gathered without running them
  package         a wheel's name, or owner/name on GitHub
  faulty, mended  versions of the wheel, or commits
  path, function, first, last   where the fault is in the faulty version
  audit           a rule that is off by default, and is selected for this row
  fault, source   what is wrong, and the report or the commit that says so
"""

import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.pinned import UNREADABLE, Linter, Reported, check_out, pins_parser, unpack_wheel
from benchmarks.tables import print_table, share

_NONE = "-"


@dataclass(frozen=True)
class Fault:
    batch: str
    package: str
    faulty: str
    mended: str
    path: str
    function: str
    first: str
    last: str
    audit: str
    fault: str
    source: str

    def is_named_by(self, finding: Reported) -> bool:
        return any(
            place.path == self.path and int(self.first) <= place.line <= int(self.last)
            for place in (finding.place, *finding.related)
        )


@dataclass(frozen=True)
class Score:
    fault: Fault
    caught_by: frozenset[str]
    false_alarms: frozenset[str]


def findings_in(version: str, fault: Fault, cache: Path, linter: Linter) -> list[Reported]:
    folder = cache / f"{fault.package.replace('/', '+')}-{version}"
    if "/" in fault.package:
        check_out(fault.package, version, folder, also=[fault.path])
    else:
        unpack_wheel(fault.package, version, folder)
    if not (folder / fault.path).exists():
        if version == fault.faulty:
            sys.exit(f"{folder} has no {fault.path}")
        return []  # The mend took the file away.
    # An earlier release of the linter may lack the audit.
    audited = fault.audit != _NONE and linter.accepts("--explain", fault.audit)
    findings, errors = linter.lint(folder, fault.path, *(["--extend-select", fault.audit] if audited else []))
    if errors:
        sys.exit(f"the linter failed on {folder / fault.path}: {errors[0]}")
    return [finding for finding in findings if finding.code != UNREADABLE]


def score(fault: Fault, cache: Path, linter: Linter) -> Score:
    before = findings_in(fault.faulty, fault, cache, linter)
    after = findings_in(fault.mended, fault, cache, linter) if fault.mended != _NONE else []
    hits = {(each.code, each.function) for each in before if fault.is_named_by(each)}
    alarms = (each for each in after if each.function == fault.function or (each.code, each.function) in hits)
    return Score(fault, frozenset(code for code, _ in hits), frozenset(each.code for each in alarms))


def _fault_row(each: Score) -> list[str]:
    caught_by, alarms = (" ".join(sorted(codes)) for codes in (each.caught_by, each.false_alarms))
    return [each.fault.batch, each.fault.package, f"`{each.fault.function}`", caught_by or "missed", alarms]


def _total_row(name: str, scores: list[Score]) -> list[str]:
    mended = [each for each in scores if each.fault.mended != _NONE]
    caught = share(bool(each.caught_by) for each in scores)
    return [name, caught, share(bool(each.false_alarms) for each in mended)]


def main() -> None:
    parser = pins_parser(__doc__, "releases.tsv")
    parser.add_argument("--batch", help="score only this batch")
    parser.add_argument("--totals", action="store_true", help="leave out the table of single faults")
    options = parser.parse_args()
    faults = [Fault(**row) for row in options.pins if options.batch in (None, row["batch"])]
    if not faults:
        parser.error("no row to score")
    scores = [score(fault, options.folder, options.linter) for fault in faults]
    if not options.totals:
        print_table(["Batch", "Package", "Function", "Caught by", "When mended"], map(_fault_row, scores))
        print()
    batches = sorted({fault.batch for fault in faults})
    totals = [_total_row(name, [each for each in scores if each.fault.batch == name]) for name in batches]
    print_table(["Batch", "Faults caught", "Mended, with an alarm"], [*totals, _total_row("all", scores)])


if __name__ == "__main__":
    main()
