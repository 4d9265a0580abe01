"""The definition of an accepted run, as a checker. It shares no logic with the code that finds runs."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Protocol

from ._model import Model


class InvalidRun(ValueError):
    """The steps are not an accepted run of the model."""


class _Step(Protocol):
    @property
    def transition(self) -> int: ...
    @property
    def scale(self) -> Fraction: ...


def replay(model: Model, steps: Iterable[_Step]) -> Fraction:
    """Follow `steps` one by one and return the final counter. Raises `InvalidRun` at the first fault."""
    state, counter = model.initial, Fraction(0)
    stack: list[str] = []
    if counter < model.guards.get(state, 0):
        raise InvalidRun(f"the counter starts below the guard of {state!r}")
    for index, step in enumerate(steps):
        if not 0 <= step.transition < len(model.transitions):
            raise InvalidRun(f"step {index}: the model has no such transition")
        transition = model.transitions[step.transition]
        if transition.source != state:
            raise InvalidRun(f"step {index}: it leaves {transition.source!r}, but the run is in {state!r}")
        if not isinstance(step.scale, (int, Fraction)) or not 0 < step.scale <= 1:
            raise InvalidRun(f"step {index}: the scale is not a rational in (0, 1]")
        if transition.push is not None:
            stack.append(transition.push)
        if transition.pop is not None and (not stack or stack.pop() != transition.pop):
            raise InvalidRun(f"step {index}: {transition.pop!r} is not on top of the stack")
        state = transition.target
        counter += step.scale * transition.update
        if counter < model.guards.get(state, 0):
            raise InvalidRun(f"step {index}: the counter is below the guard of {state!r}")
    if state not in model.final:
        raise InvalidRun(f"the run ends in {state!r}, which is not final")
    return counter
