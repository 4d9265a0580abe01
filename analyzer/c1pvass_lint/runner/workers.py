"""Checks files in worker processes, for speed and so that a crash costs one file instead of the run.

The standard library's pools do not say which task a dead worker held: `Pool` hangs, and
`ProcessPoolExecutor` fails everything that is pending. So each worker here holds one known batch at a time,
and the files of a batch that kills its worker are tried again one by one.
"""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait

from c1pvass_lint.project.discovery import Target
from c1pvass_lint.runner.check import Outcome
from c1pvass_lint.runner.memory import collect_rarely

Check = Callable[[Target], Outcome]

_BYTES_PER_WORKER = 250_000
"""About a tenth of a second of work. With less, another worker costs more than it saves."""
_BYTES_PER_BATCH = 200_000
"""Handing over each file by itself would add a tenth to the time."""
_BATCHES_PER_WORKER = 8
_MOST_WORKERS_ON_WINDOWS = 61
"""Windows waits for at most 63 handles at once, and Python keeps some of them for itself."""

# A forked worker starts with everything imported, but only Linux forks safely.
_CONTEXT = (
    multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")
)


def check_in_workers(
    targets: Sequence[Target], check: Check, jobs: int | None
) -> Generator[Outcome, None, None]:
    """One outcome for each target, in no fixed order. Without `jobs`, the amount of work decides."""
    sizes = {target.path: _size(target.path) for target in targets}
    jobs = jobs or max(1, min(_cores(), sum(sizes.values()) // _BYTES_PER_WORKER))
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_WORKERS_ON_WINDOWS)
    most = min(_BYTES_PER_BATCH, sum(sizes.values()) // (jobs * _BATCHES_PER_WORKER))
    pending = deque(_batches(targets, sizes, most))
    busy: dict[object, _Worker] = {}
    try:
        while pending or busy:
            while pending and len(busy) < jobs:
                try:
                    worker = _Worker(check)
                except OSError:
                    break  # The system allows no more processes; go on with those there are.
                busy[worker.connection] = worker
                worker.begin(pending.popleft())
            if not busy:
                yield from map(check, pending.popleft())
                continue
            for connection in wait([worker.connection for worker in busy.values()]):
                worker = busy[connection]
                outcomes = worker.finish()
                if not outcomes:
                    pending.extendleft([target] for target in worker.batch)
                if pending and worker.is_alive():
                    worker.begin(pending.popleft())
                else:
                    busy.pop(connection).stop()
                yield from outcomes
    finally:
        for worker in busy.values():
            worker.stop()


def _batches(targets: Sequence[Target], sizes: dict[str, int], most: int) -> Iterator[list[Target]]:
    """Largest first, so that no long file is left to run alone at the end."""
    batch, size = [], 0
    for target in sorted(targets, key=lambda target: -sizes[target.path]):
        batch.append(target)
        size += sizes[target.path]
        if size >= most:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Worker:
    def __init__(self, check: Check) -> None:
        self.connection, theirs = _CONTEXT.Pipe()
        self._process = _CONTEXT.Process(target=_serve, args=(theirs, check), daemon=True)
        self.batch: list[Target] = []
        with theirs, _inherited_by_workers():
            self._process.start()

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def begin(self, batch: list[Target]) -> None:
        self.batch = batch
        with suppress(OSError):  # It has just died, as `finish` will report.
            self.connection.send(batch)

    def finish(self) -> list[Outcome]:
        """There are none if it died, and any of several files may be the cause."""
        try:
            outcomes: list[Outcome] = self.connection.recv()
        except (EOFError, OSError):
            self._process.join()
            cause = _cause_of_death(self._process.exitcode or 0)
            error = f"{self.batch[0].path}: the worker that was checking this file died: {cause}"
            return [Outcome(errors=(error,))] if len(self.batch) == 1 else []
        return outcomes

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def _serve(connection: Connection, check: Check) -> None:
    collect_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None
    with suppress(EOFError, OSError):
        while parent.sentinel not in wait([connection, parent.sentinel]):
            connection.send([check(target) for target in connection.recv()])


@contextmanager
def _inherited_by_workers() -> Iterator[None]:
    """From its first instruction, a worker leaves Ctrl-C to us and keeps the project off `sys.path`."""
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    safe_path = os.environ.get("PYTHONSAFEPATH", "")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        os.environ["PYTHONSAFEPATH"] = safe_path
        signal.signal(signal.SIGINT, on_interrupt)


def _cause_of_death(status: int) -> str:
    return f"{signal.strsignal(-status)} (signal {-status})" if status < 0 else f"exit status {status}"


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _size(path: str) -> int:
    try:
        return os.path.getsize(path)
    except OSError:
        return 0
