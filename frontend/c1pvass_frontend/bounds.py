"""Declared ranges of integers."""

from typing import NamedTuple


class Bounds(NamedTuple):
    """A declared range, ends included. `None` is no bound."""

    lowest: int | None = None
    highest: int | None = None
    members: tuple[int, ...] = ()
    """The values that a `Literal` lists."""

    def __contains__(self, value: object) -> bool:
        assert isinstance(value, int)
        is_high_enough = self.lowest is None or self.lowest <= value
        is_low_enough = self.highest is None or value <= self.highest
        return is_high_enough and is_low_enough and (not self.members or value in self.members)


UNBOUNDED = Bounds()
