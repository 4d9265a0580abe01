"""Paths in compressed form: `repeat(join(a, b), 10**9)` is four small objects."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ._automaton import Edge


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Path:
    """One edge, or `parts` in a row, `times` over. No part is empty."""

    length: int
    rise: int  # the sum of its increments
    fall: int  # the sum of its decrements, as a positive number
    edge: Edge | None = None
    parts: tuple[Path, ...] = ()
    times: int = 1


class Position(NamedTuple):
    """An edge of a path, with the rise and the fall of everything before it."""

    edge: Edge
    rise: int
    fall: int


EMPTY = Path(0, 0, 0)


def single(edge: Edge) -> Path:
    if edge.transition is None:
        return EMPTY
    return Path(1, max(edge.update, 0), max(-edge.update, 0), edge)


def join(first: Path, second: Path) -> Path:
    if not first.length or not second.length:
        return first if first.length else second
    length = first.length + second.length
    return Path(length, first.rise + second.rise, first.fall + second.fall, parts=(first, second))


def repeat(path: Path, times: int) -> Path:
    if not path.length or times == 1:
        return path
    return Path(path.length * times, path.rise * times, path.fall * times, parts=(path,), times=times)


def walk(path: Path, start: int = 0) -> Iterator[Position]:
    """The edges from index `start` on. Getting there takes time in the depth of `path`, not its length."""
    rise = fall = 0
    skip = start
    stack = [(path, 1)]  # what is still to come, and how many times
    while stack:
        part, times = stack.pop()
        if not part.length:
            continue
        if skip:
            skipped = min(times, skip // part.length)
            skip -= skipped * part.length
            rise += skipped * part.rise
            fall += skipped * part.fall
            times -= skipped
            if not times:
                continue
        if times > 1:
            stack.append((part, times - 1))
        if part.edge is None:
            stack.extend((inner, part.times) for inner in reversed(part.parts))
        else:
            yield Position(part.edge, rise, fall)
            rise += part.rise
            fall += part.fall
