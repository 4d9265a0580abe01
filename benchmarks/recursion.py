"""Run real code under a profiler, and hold `c1pvass-lint --report` to the recursion that is seen.

Run from the repository's root: python -m benchmarks.recursion CORPUS
Unlike the other benchmarks, this one runs the corpus. It exits with 1 if a run passes a proved depth.
"""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from benchmarks.profiler import Descent, Observations, observe
from benchmarks.sources import corpus_parser, name_of, path_of
from benchmarks.tables import print_table, share
from benchmarks.workloads import NEEDS, WORKLOADS
from tests.differential.formulas import evaluate

Report = dict[str, dict[str, Any]]
"""The functions of the JSON report, by place."""

_DRAWN = 100


class Comparison(NamedTuple):
    place: str
    claim: str
    bound: int
    frames: int
    start: dict[str, Any]


def observations(corpus: Path, saved: Path | None) -> Observations:
    if saved and saved.exists():
        return json.loads(saved.read_text())
    seen: Observations = {}
    for workload in WORKLOADS:
        print(f"profiling {workload}", file=sys.stderr)
        try:
            found = observe(corpus, workload)
        except ModuleNotFoundError as error:
            sys.exit(f"{error}. The workloads need CPython's `test` package, and: pip install {NEEDS}")
        for place, new in found.items():
            if (old := seen.setdefault(place, new)) is not new:
                old["descents"] += new["descents"]
                old["most_frames"] = max(old["most_frames"], new["most_frames"])
    if saved:
        saved.write_text(json.dumps(seen))
    return seen


def report(command: str, corpus: Path, places: Iterable[str]) -> Report:
    paths = sorted({path_of(_file(place), corpus) for place in places})
    with tempfile.TemporaryDirectory() as folder:  # It holds no settings.
        arguments = [*shlex.split(command), "--report", "--format", "json", *paths]
        done = subprocess.run(arguments, cwd=folder, stdout=subprocess.PIPE, text=True, check=False)
        if not done.stdout:
            sys.exit(f"{command} gave no report, and the status {done.returncode}")
        return {
            f"{name_of(Path(folder, each['path']).resolve(), corpus)}:{each['line']}": each
            for each in json.loads(done.stdout)["functions"]
        }


def _file(place: str) -> str:
    return place.rpartition(":")[0]


def comparisons(seen: Observations, listed: Report) -> Iterator[Comparison]:
    """Each proved depth, beside each descent that began at the report's start values."""
    for place in sorted(seen.keys() & listed.keys()):
        verdict = listed[place]
        claims = [str(each) for each in (verdict["greatest_depth"], verdict.get("depth")) if each is not None]
        for descent in seen[place]["descents"] if not verdict.get("unless") else ():
            if all(_is_start(counter, descent) for counter in verdict["counters"]):
                # A listed function between two frames of this one is truly in its cycle.
                frames = sum(count for other, count in descent["frames"].items() if other in listed)
                for claim in claims:
                    with suppress(NameError, TypeError):  # It needs a value that was not recorded.
                        bound = evaluate(claim, descent["start"])
                        yield Comparison(place, claim, bound, frames, descent["start"])


def _is_start(counter: dict[str, Any], descent: Descent) -> bool:
    value, words = descent["start"].get(counter["name"]), counter["starts"]
    if value is None:
        return counter["name"] not in descent["start"]  # `None` switches a limit off.
    if lowest := re.search(r"from (-?\d+) up", words):
        return value >= int(lowest[1])
    if re.fullmatch(r"-?\d+((, | or )-?\d+)*", words):
        return value in map(int, re.findall(r"-?\d+", words))
    return True


def _package(place: str) -> str:
    return place.partition("/")[0]


def show_score(seen: Observations, listed: Report) -> None:
    groups = {name: [each for each in seen if _package(each) == name] for name in sorted(map(_package, seen))}
    rows = [*groups.items(), ("all", list(seen))]
    print_table(
        ["Seen to recurse in", "Listed"],
        ([name, share(place in listed for place in places)] for name, places in rows),
    )


def show_missed(seen: Observations, listed: Report) -> None:
    for place in sorted(seen.keys() - listed.keys()):
        recursion = seen[place]
        way_round = " -> ".join([*recursion["way_round"], recursion["name"]])
        print(f"{place}: {recursion['most_frames']} frames in {recursion['workload']}: {way_round}")


def show_drawn(seen: Observations, listed: Report, seed: int) -> None:
    for place in sorted(Random(seed).sample(sorted(listed), min(_DRAWN, len(listed)))):
        print(f"{place}: {listed[place]['name']}{' (seen to recurse)' if place in seen else ''}")


def main() -> int:
    parser = corpus_parser(__doc__)
    parser.add_argument(
        "--observed", type=Path, metavar="FILE", help="keep the observations here, and reuse them"
    )
    parser.add_argument(
        "--lint",
        default=f"{shlex.quote(sys.executable)} -m c1pvass_lint",
        metavar="COMMAND",
        help="the linter to score",
    )
    parser.add_argument("--only", default="", metavar="TEXT", help="only files whose name contains this")
    parser.add_argument(
        "--missed", action="store_true", help="print each that is not listed, with a way round"
    )
    parser.add_argument(
        "--draw", type=int, metavar="SEED", help=f"print {_DRAWN} listed functions, for reading"
    )
    arguments = parser.parse_args()
    everything = observations(arguments.corpus, arguments.observed)
    seen = {place: each for place, each in everything.items() if arguments.only in _file(place)}
    if not seen:
        parser.error(f"nothing recursed in a file whose name contains {arguments.only!r}")
    listed = report(arguments.lint, arguments.corpus, seen)
    if arguments.missed:
        show_missed(seen, listed)
    if arguments.draw is not None:
        show_drawn(seen, listed, arguments.draw)
    compared = list(comparisons(seen, listed))
    passed = {(each.place, each.claim): each for each in compared if each.frames > each.bound}
    for each in passed.values():
        print(f"{each.place}: {each.frames} frames pass the depth {each.claim}, from {each.start}")
    show_score(seen, listed)
    print(f"\n{len(listed)} functions are listed in these {len(set(map(_file, seen)))} files.")
    functions = len({each.place for each in compared})
    print(
        f"{len(compared)} comparisons with the proved depths of {functions} functions; {len(passed)} passed."
    )
    return 1 if passed else 0


if __name__ == "__main__":
    sys.exit(main())
