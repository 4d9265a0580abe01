"""See which functions of real code are on the stack twice, how deep they get, and from which values.

A workload runs twice, each time in a new interpreter, since libraries cache their results. The first run
finds the functions that recurse. The second reads their arguments too, which is too slow to do at every call.
"""

import inspect
import linecache
import os
import sys
from collections import Counter, deque
from collections.abc import Collection, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from multiprocessing import get_context
from pathlib import Path
from types import FrameType
from typing import Any, TypedDict

from benchmarks.sources import name_of
from benchmarks.workloads import WORKLOADS

_SIZED = (str, bytes, list, tuple, dict, set, frozenset, deque)
_MOST_DESCENTS = 40


class Descent(TypedDict):
    """An outermost call of a function, at the moment when the function had the most frames."""

    start: dict[str, Any]
    """The integers that it could see as it began, under keys such as `depth`, `self.limit`, `len(items)`."""
    frames: dict[str, int]
    """How many frames each function had, from that call to the innermost one."""


class Recursion(TypedDict):
    name: str
    workload: str
    most_frames: int
    way_round: list[str]
    """The shortest that was seen."""
    descents: list[Descent]


Observations = dict[str, Recursion]
"""By place: the file's name and the line of the `def`, as in `stdlib/copy.py:128`."""


def observe(corpus: Path, workload: str) -> Observations:
    os.environ.update(PYTHONHASHSEED="0", PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION="python")
    with ProcessPoolExecutor(1, get_context("spawn"), _prefer, (corpus,), max_tasks_per_child=1) as pool:
        recursive = pool.submit(profile, corpus, workload, ()).result()
        return pool.submit(profile, corpus, workload, set(recursive)).result()


def _prefer(corpus: Path) -> None:
    sys.path.insert(0, str(corpus))


def profile(corpus: Path, workload: str, watched: Collection[str]) -> Observations:
    """One run, in this process. Descents are kept only for the `watched` places."""
    profiler = _Profiler(corpus, workload, watched)
    for job in WORKLOADS[workload]():
        sys.setprofile(profiler.on_event)
        try:
            job()
        finally:
            sys.setprofile(None)
            profiler.unwind()
    return profiler.seen


@dataclass(eq=False)
class _Function:
    name: str
    place: str | None
    """`None` for what is not measured: lambdas, comprehensions, tests and generated code."""
    is_watched: bool
    heights: list[int] = field(default_factory=list)
    """Where its frames are on the stack."""
    start: dict[str, Any] | None = None
    deepest: list["_Function"] = field(default_factory=list)
    most_frames: int = 1


class _Profiler:
    def __init__(self, corpus: Path, workload: str, watched: Collection[str]) -> None:
        self._corpus, self._workload, self._watched = corpus, workload, watched
        self._functions: dict[tuple[str, int, str], _Function] = {}
        self._stack: list[_Function] = []
        self._importing: FrameType | None = None
        self.seen: Observations = {}

    def on_event(self, frame: FrameType, event: str, _: object) -> None:
        if self._importing:  # One import inside another is no recursion of the code that asked for it.
            if event == "return" and frame is self._importing:
                self._importing = None
        elif event == "call":
            if frame.f_code.co_name == "_find_and_load":
                self._importing = frame
            else:
                self._enter(frame)
        elif event == "return" and self._stack:
            self._leave()

    def unwind(self) -> None:
        """Python drops the profiler when the stack overflows, so some returns are never seen."""
        self._importing = None
        while self._stack:
            self._leave()

    def _enter(self, frame: FrameType) -> None:
        code = frame.f_code
        key = code.co_filename, code.co_firstlineno, code.co_name
        function = self._functions.get(key) or self._functions.setdefault(key, self._describe(frame))
        function.heights.append(len(self._stack))
        self._stack.append(function)
        if len(function.heights) > 1 and function.place:
            self._note_return_to(function, function.place)
        elif function.is_watched:
            is_resumed = frame.f_lineno != code.co_firstlineno
            function.start = None if is_resumed else _integers(frame.f_locals, follow=True)
            if function.start is not None:
                constants = {name: value for name, value in frame.f_globals.items() if type(value) is int}
                function.start = {
                    name: constants[name] for name in code.co_names if name in constants
                } | function.start

    def _note_return_to(self, function: _Function, place: str) -> None:
        heights, seen = function.heights, self.seen.get(place)
        if seen is None:
            seen = Recursion(
                name=function.name, workload=self._workload, most_frames=2, way_round=[], descents=[]
            )
            self.seen[place] = seen
        if not 0 < len(seen["way_round"]) <= heights[-1] - heights[-2]:
            seen["way_round"] = [each.name for each in self._stack[heights[-2] : heights[-1]]]
        if len(heights) > function.most_frames:
            function.most_frames, function.deepest = len(heights), self._stack[heights[0] :]
            seen["most_frames"] = max(seen["most_frames"], len(heights))

    def _leave(self) -> None:
        function = self._stack.pop()
        function.heights.pop()
        if function.heights or function.most_frames == 1:
            return
        if function.start is not None and function.place in self.seen:
            frames = Counter(each.place for each in function.deepest if each.place)
            _keep(self.seen[function.place]["descents"], Descent(start=function.start, frames=dict(frames)))
        function.most_frames = 1

    def _describe(self, frame: FrameType) -> _Function:
        code, path = frame.f_code, frame.f_code.co_filename
        if path.startswith("<frozen "):
            path = frame.f_globals.get("__file__", path)
        file, place = name_of(Path(path), self._corpus), None
        if file and code.co_flags & inspect.CO_NEWLOCALS and not code.co_name.startswith("<"):
            lines = linecache.getlines(path)[code.co_firstlineno - 1 :]
            headers = (n for n, line in enumerate(lines) if line.lstrip().startswith(("def ", "async def ")))
            place = f"{file}:{code.co_firstlineno + next(headers, 0)}"
        return _Function(code.co_qualname.replace(".<locals>", ""), place, place in self._watched)


def _keep(descents: list[Descent], new: Descent) -> None:
    """Keep the first ones, and in the last place the deepest of the rest."""
    if len(descents) < _MOST_DESCENTS:
        descents += [] if new in descents else [new]
    elif sum(new["frames"].values()) > sum(descents[-1]["frames"].values()):
        descents[-1] = new


def _integers(variables: Mapping[str, object], prefix: str = "", follow: bool = False) -> dict[str, Any]:
    """Read without running any of the objects' own code."""
    found: dict[str, Any] = {}
    for name, value in variables.items():
        kind = type(value)
        if value is None or kind is bool or (kind is int and value.bit_length() < 4096):
            found[prefix + name] = value
        elif kind in _SIZED and not name.startswith("__"):
            found[f"len({prefix}{name})"] = len(value)
        elif follow and name == "self":
            found |= _integers(_attributes(value), "self.")
    return found


def _attributes(instance: object) -> dict[str, object]:
    found = {name: value for base in reversed(type(instance).__mro__) for name, value in vars(base).items()}
    try:
        return found | dict(object.__getattribute__(instance, "__dict__"))
    except AttributeError:
        return found
