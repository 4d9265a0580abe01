"""A model together with the map back to the program that it stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from c1pvass import Bound, Model
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span


class View(NamedTuple):
    """What the model's counter stands for. With no `holders`, the model follows control alone."""

    holders: Mapping[Procedure, Variable]
    """The variable that holds the counter in each procedure."""
    sign: int = 1
    """-1 for the mirror, in which an upper bound of the program's becomes a guard."""
    forced: bool = False
    """Leave out the edges that no run is counted on to take, and count a failed assertion among them."""


class Root(NamedTuple):
    """A procedure that is called from outside, and the counter's value there if that is known."""

    procedure: Procedure
    start: int | None = None


@dataclass(frozen=True)
class Relaxation:
    model: Model
    counter: str
    """The model's counter in the program's terms, such as `attempt + 1`."""
    spans: Mapping[str, Span]
    bounds: Mapping[str, Bound]
    """The engine's answer, for each state that a run reaches."""
    sign: int
    shift: int
    places: Mapping[tuple[int, bool | None], list[str]]
    """The states for a node, and for each side of a branch."""
    entries: Mapping[Procedure, list[str]]
    ends: Mapping[Procedure, str]
    """For a root, the state after it has returned or raised on purpose."""

    def reaches(self, node: int, side: bool | None = None) -> bool:
        """False is a proof that the program never gets there."""
        return any(state in self.bounds for state in self.places.get((node, side), ()))

    def can_end(self, root: Procedure) -> bool:
        return self.ends[root] in self.bounds

    def extreme(self, procedure: Procedure) -> int | None:
        """A value that the counter never passes on entry: upwards, or in the mirror downwards."""
        bounds = [self.bounds[state] for state in self.entries.get(procedure, ()) if state in self.bounds]
        tops = [bound.supremum - (not bound.attained) for bound in bounds if bound.supremum is not None]
        return self.sign * (max(tops) - self.shift) if tops and len(tops) == len(bounds) else None
