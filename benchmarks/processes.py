"""Time whole processes. Needs a POSIX system."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    arguments: Sequence[str | Path]
    statuses: Sequence[int] = (0,)
    """The exit statuses of a run that did all its work."""


class Cost(NamedTuple):
    wall: float
    cpu: float
    """Seconds of user and system time, workers included."""
    megabytes: float
    """The peak resident size of the largest process."""


def side_by_side(commands: Sequence[Command], repeats: int) -> list[Cost]:
    """Each command's least cost. The commands take turns, so that a busy spell hits them all."""
    rounds = [[_run(command) for command in commands] for _ in range(repeats)]
    return [Cost(*map(min, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def _run(command: Command) -> Cost:
    # An empty working folder holds no settings, and no module that could shadow a real one.
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command.arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in command.statuses:
            errors.seek(0)
            sys.exit(f"{command.arguments[0]} failed with status {process.returncode}:\n{errors.read()}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_per_unit / 1e6)
