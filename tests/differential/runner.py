"""Run a generated program under CPython, from one start, under one script, within caps."""

import builtins
import inspect
import sys
import warnings
from contextlib import contextmanager
from types import SimpleNamespace
from typing import NamedTuple

from tests.differential.probes import PROBE
from tests.differential.scripts import Outside, Script, Scripted
from tests.differential.starts import Start
from tests.differential.trace import Activation, Recorder, Stopped

RECURSION_LIMIT = 60
"""The linter is told that the interpreter allows this many frames, and a run is stopped past them."""
DEEP = 250
"""A run that passes this many frames is taken to be endless."""

_STEPS_A_FRAME = 8
_PYTHON_FRAMES = 5000
_RANGES = SimpleNamespace(Ge=int, Le=int)


class Run(NamedTuple):
    start: Start
    script: Script
    ending: str
    """`returned`, `raised`, `interrupted` by a scripted exception, or the cap that was met."""
    error: type | None
    activations: list[Activation]

    def __str__(self):
        error = f" {self.error.__name__}" if self.error else ""
        return f"{self.start} under {self.script}: {self.ending}{error}"


def run(probed, start, script, frames=RECURSION_LIMIT):
    recorder = Recorder(probed, frames, frames * _STEPS_A_FRAME)
    outside = Outside(script)
    modules = {"outside": outside, "annotated_types": _RANGES}

    def load(name, *rest):
        return modules.get(name) or __import__(name, *rest)

    quiet = vars(builtins) | {"__import__": load, "print": lambda *_: None}
    namespace = {"__name__": "generated", "__builtins__": quiet, PROBE: recorder}
    error = None
    with _deep_and_quiet():
        try:
            exec(probed.code, namespace)
            holder = _prepare(namespace, start)
            outside.reset = getattr(holder, "reset", None)
            _finish(getattr(holder, start.entry.name)(**start.arguments))
        except (Exception, SystemExit, Stopped) as raised:
            error = type(raised)
        cap = recorder.cap
        recorder.close()
    ending = cap or (
        "returned" if error is None else "interrupted" if issubclass(error, Scripted) else "raised"
    )
    return Run(start, script, ending, None if cap else error, recorder.activations)


@contextmanager
def _deep_and_quiet():
    """Python complains of coroutines that never ran, and of generators that raise as they are dropped."""
    limit, hook = sys.getrecursionlimit(), sys.unraisablehook
    sys.setrecursionlimit(max(limit, _PYTHON_FRAMES))
    sys.unraisablehook = lambda _: None
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            yield
    finally:
        sys.setrecursionlimit(limit)
        sys.unraisablehook = hook


def _prepare(namespace, start):
    """Set the start's state, and give the object whose attribute is to be called."""
    entry = start.entry
    instance = namespace[entry.owner]() if entry.owner else None
    for path, value in start.state.items():
        base, _, name = path.rpartition(".")
        if base:
            setattr(instance if base == "self" else namespace[base], name, value)
        else:
            namespace[name] = value
    return instance or SimpleNamespace(**namespace)


def _finish(result):
    """Drain a generator or drive a coroutine. No scripted call ever really waits."""
    if inspect.isasyncgen(result):
        result = _drain(result)
    if inspect.iscoroutine(result):
        result = result.__await__()
    elif not inspect.isgenerator(result):
        return
    for _ in result:
        pass


async def _drain(generator):
    async for _ in generator:
        pass
