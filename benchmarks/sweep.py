"""Lint public applications at pinned commits, and list every finding so that it can be judged.

Run from the repository's root: python -m benchmarks.sweep FOLDER

Each repository is linted on its own, with the default rules whatever its settings say.
The exit status is 1 if the linter fails on any of them.
"""

import sys
from collections import Counter
from pathlib import Path

from benchmarks.pinned import check_out, pins_parser
from benchmarks.tables import print_table


def count_lines(folder: Path) -> int:
    return sum(len(path.read_bytes().splitlines()) for path in folder.rglob("*.py") if path.is_file())


def main() -> int:
    options = pins_parser(__doc__, "sweep.tsv").parse_args()
    # Releases without this flag read the settings of the folder that they start in.
    flags = ["--isolated"] if options.linter.accepts("--isolated", "-") else []
    lines = failures = 0
    by_rule: Counter[str] = Counter()
    for pin in options.pins:
        folder = options.folder / pin["repository"].replace("/", "+")
        check_out(pin["repository"], pin["commit"], folder)
        if (present := count_lines(folder)) != int(pin["lines"]):
            print(f"{folder} holds {present} lines, but its pin says {pin['lines']}", file=sys.stderr)
        findings, errors = options.linter.lint(folder, ".", *flags)
        for finding in findings:
            print(f"{folder.name}/{finding}", flush=True)
        for error in errors:
            print(f"the linter failed in {folder.name}: {error}", file=sys.stderr)
        lines += present
        failures += len(errors)
        by_rule.update(finding.code for finding in findings)
    print(f"\n{lines:,} lines in {len(options.pins)} repositories: {by_rule.total()} findings\n")
    print_table(["Rule", "Findings"], ([code, str(count)] for code, count in sorted(by_rule.items())))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
