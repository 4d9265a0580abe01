"""What every method answers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from .._bound import Bound
from .._paths import Path
from .._values import Values

# Builds the path behind a "yes", in polynomial time. It is called only if someone looks at the run.
Witness = Callable[[], Path]


class Decider(Protocol):
    def find(self, rank: int, *, exact: bool) -> Witness | None:
        """A path that reaches (`exact`) or covers the values of this rank, if there is one."""

    def bound(self) -> Bound: ...

    def values(self) -> Values: ...
