"""Benchmarks of the engine. Run `python -m benchmarks.engine` from the top of the repository.

Times are CPU seconds, so that other work on the machine matters less. A wrong answer stops the run;
a missed target makes the exit status 1.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

from benchmarks.engine import comparison, lint_models, targets


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.engine", description=__doc__)
    parser.add_argument("--only", choices=["targets", "chains", "lint"], help="run one part")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each question to Spacer")
    parser.add_argument(
        "--lint", nargs="+", type=Path, metavar="PATH", help="Python code to take models from"
    )
    parser.add_argument("--models", type=Path, metavar="FOLDER", help="model files to use instead")
    parser.add_argument("--limit", type=int, default=60, help="how many models to take from the linter")
    args = parser.parse_args()

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},", end=" ")
    print(f"z3-solver {version('z3-solver')}")
    met = True
    if args.only in (None, "targets"):
        met = targets.run()
    if args.only in (None, "chains"):
        comparison.on_chains(args.timeout)
    if args.only in (None, "lint"):
        if args.models:
            models = lint_models.from_folder(args.models)
        else:
            models = lint_models.from_linter(args.lint or [Path("tests/cases")], args.limit)
        if not models:
            parser.error("found no models to compare on")
        comparison.on_models(models, args.timeout)
    return 0 if met else 1


sys.exit(main())
