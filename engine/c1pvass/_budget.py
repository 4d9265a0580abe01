"""Limits on the effort spent on one question."""

from __future__ import annotations

import time


class Undecided(Exception):
    """The steps or the time ran out before the answer was known. It says nothing about the model."""


class Budget:
    """Counts steps, which repeat exactly from run to run, and watches the clock."""

    def __init__(self, steps: int | None = None, timeout: float | None = None) -> None:
        self.spent = 0
        self._steps = steps
        self._timeout = timeout
        self._started = time.monotonic()

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self._steps is not None and self.spent > self._steps:
            raise Undecided(f"no answer within {self._steps} steps")
        if self._timeout is not None:
            self.seconds_left()

    def seconds_left(self) -> float | None:
        """The time that remains, or None without a timeout. Raises `Undecided` when it is up."""
        if self._timeout is None:
            return None
        left = self._started + self._timeout - time.monotonic()
        if left <= 0:
            raise Undecided(f"no answer within {self._timeout:g} s")
        return left

    def portion(self, steps: int) -> Budget:
        """A budget of `steps` on the same clock."""
        portion = Budget(steps, self._timeout)
        portion._started = self._started
        return portion
