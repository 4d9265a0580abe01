"""The speeds that the engine promises."""

from __future__ import annotations

import multiprocessing
import re
import statistics
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.engine import families
from benchmarks.engine.timing import timed
from c1pvass import Bound, Model, bound, cover, dumps, load, reach, survey, values

_REPEATS = 5


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    limit: float | None = None

    @property
    def met(self) -> bool:
        return self.limit is None or self.value <= self.limit


def run() -> bool:
    print("\n| Task | Measured | Target |\n|---|---|---|")
    met = True
    for part in _scaling, _binary_numbers, _partition, _surveys:
        for figure in part():
            target = "" if figure.limit is None else f"{figure.limit} {figure.unit}"
            target += "" if figure.met else " MISSED"
            print(f"| {figure.name} | {figure.value:.3g} {figure.unit} | {target} |")
            met &= figure.met
    return met


def _scaling() -> Iterator[Figure]:
    small, large = families.procedures(10_100), families.procedures(101_000)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "small.json"), Path(folder, "large.json")]
        for path, model in zip(paths, (small, large), strict=True):
            path.write_text(dumps(model))
        # A new process for each run, the two sizes in turn.
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            runs = pool.map(_load_and_solve, paths * _REPEATS, chunksize=1)
    short, long = (statistics.median(seconds for seconds, _ in runs[first::2]) for first in (0, 1))
    yield Figure(f"`load` and `values`, {len(small.transitions):,} guard-free transitions", short, "s")
    yield Figure(f"`load` and `values`, {len(large.transitions):,} guard-free transitions", long, "s", 5)
    yield Figure("the ratio of those times", long / short, "×", 15)
    if peak := max(megabytes for _, megabytes in runs):
        yield Figure("peak memory of the process", peak, "MB", 500)


def _load_and_solve(path: Path) -> tuple[float, float]:
    """Seconds, and peak megabytes where Linux tells them. (`getrusage` would count the parent's peak.)"""
    found, seconds = timed(lambda: values(load(path)))
    assert found.intervals[0].high is not None
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return seconds, int(peak[1]) * 1024 / 1e6 if peak else 0


def _binary_numbers() -> Iterator[Figure]:
    found, seconds = timed(partial(bound, families.doubling(200)), _REPEATS)
    assert found == Bound(True, 2**200, True)
    yield Figure("`bound` = 2^200, 200 procedures that call the next twice", seconds, "s", 1)
    for question, k in (reach, Fraction(3, 2)), (cover, Fraction(2 * 10**9)):
        length, seconds = timed(partial(_run_length, question is reach, families.loop(10**9), k), _REPEATS)
        assert length > 10**9
        yield Figure(
            f"`{question.__name__}` through a loop and a guard of 10^9, with its run", seconds, "s", 1
        )


def _run_length(exact: bool, model: Model, k: Fraction) -> int:
    run = (reach if exact else cover)(model, k).run
    return 0 if run is None else run.length


def _partition() -> Iterator[Figure]:
    for method in "auto", "parikh":
        for splits in True, False:
            times = []
            for seed in range(_REPEATS):
                numbers = families.partition_numbers(12, 10**6, splits=splits, seed=seed)
                model, k = families.partition(numbers), families.partition_target(numbers)
                answer, seconds = timed(partial(cover, model, k, method=method))
                assert answer.holds == splits
                times.append(seconds)
            name = (
                f"PARTITION, 12 numbers to 10^6, {'yes' if splits else 'no'}, `{method}`, worst of {_REPEATS}"
            )
            yield Figure(name, max(times), "s", 10 if method == "auto" else None)


def _surveys() -> Iterator[Figure]:
    for depth in 10, 1000:
        model = families.chain(depth)
        bounds, seconds = timed(partial(survey, model), _REPEATS)
        assert bounds["p0.out"].supremum == depth
        yield Figure(f"`survey`, a guarded chain of {len(model.states):,} states", seconds, "s")
