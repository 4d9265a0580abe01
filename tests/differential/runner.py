"""Run a generated program under CPython, from one start, under one script, within caps."""

import builtins
import inspect
import sys
import warnings
from contextlib import contextmanager
from types import ModuleType, SimpleNamespace
from typing import NamedTuple

from tests.differential.probes import PROBE
from tests.differential.scripts import Outside, Script, Scripted
from tests.differential.starts import Start
from tests.differential.trace import Activation, Recorder, Stopped

RECURSION_LIMIT = 60
"""The linter is told that the interpreter allows this many frames, and a run is stopped past them."""
DEEP = 600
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

    @property
    def is_cut_off(self):
        return self.ending in ("frames", "steps", "size")

    def __str__(self):
        error = f" {self.error.__name__}" if self.error else ""
        return f"{self.start} under {self.script}: {self.ending}{error}"


def run(probed, start, script, frames=RECURSION_LIMIT):
    recorder = Recorder(probed, frames, frames * _STEPS_A_FRAME)
    modules = {"outside": Outside(script), "annotated_types": _RANGES}

    def load(name, *rest):
        if name in probed.modules and name not in modules:
            modules[name] = ModuleType(name)
            vars(modules[name]).update({"__builtins__": quiet, PROBE: recorder})
            exec(probed.modules[name], vars(modules[name]))
        return modules.get(name) or __import__(name, *rest)

    quiet = vars(builtins) | {"__import__": load, "print": lambda *_: None}
    error = None
    with _deep_and_quiet():
        try:
            holder = _prepare([load(name) for name in probed.modules], start)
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


def _prepare(modules, start):
    """Set the start's state, and give the object whose attribute is to be called."""

    def home_of(name):
        return next((module for module in modules if name in vars(module)), modules[0])

    entry = start.entry
    holder = getattr(home_of(entry.owner), entry.owner)() if entry.owner else home_of(entry.name)
    for path, value in start.state.items():
        base, _, name = path.rpartition(".")
        if base == "self":
            vars(holder)[name] = value
        else:
            setattr(getattr(home_of(base), base) if base else modules[0], name, value)
    return holder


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
