"""Models of the ways round a cycle. Their states are entries and ways, and every call is a push.

In `frames`, the counter is the frames pushed since the last way that makes progress. If it is bounded, no
way round avoids them all. In `advances`, it is how much nearer a measure has come to its limit.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from c1pvass import Bound, Model, Transition, cover, survey
from c1pvass_frontend.measures.ways import Entry, Succession, Way
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span

_START, _LIMIT = "start", "limit"
_ENGINE_BUDGET = 300_000


@dataclass(frozen=True)
class Rounds:
    """The questions raise `c1pvass.Undecided` if the model is too large."""

    model: Model
    ways: Mapping[str, Way]
    spans: Mapping[str, Span]

    @cached_property
    def _bounds(self) -> Mapping[str, Bound]:
        return survey(self.model, budget=_ENGINE_BUDGET)

    @cached_property
    def bound(self) -> int | None:
        """The most that the counter gets to in any state; `None` if it is unbounded."""
        tops = [each.supremum for each in self._bounds.values()]
        return None if None in tops else max(filter(None, tops), default=0)

    @cached_property
    def unbounded(self) -> set[Way]:
        """The ways that lie on a way round, or after one."""
        return {
            way
            for state, way in self.ways.items()
            if state in self._bounds and not self._bounds[state].bounded
        }

    @property
    def meets_limit(self) -> bool:
        return _LIMIT in self._bounds

    @cached_property
    def way_round(self) -> list[Way]:
        """The ways that repeat in a run which covers more than all of them add up to."""
        run = cover(self.model, len(self.ways) + 2).run if self.bound is None else None
        taken: list[Way] = []
        for step in run or ():
            if way := self.ways.get(self.model.transitions[step.transition].target):
                if way in taken:
                    return taken[taken.index(way) :]
                taken.append(way)
        return []


class _Layout:
    def __init__(self, succession: Succession) -> None:
        self.succession = succession
        self.spans: dict[str, Span] = {}
        self.entries = {
            each: self._state(f"{each.procedure.name}.entry", each.procedure.span)
            for each in succession.entries
        }
        self.ways = {
            way: self._state(f"{way.caller.name}.{'call' if way.call else 'round'}", way.span)
            for way in succession.ways
        }
        self.transitions = [
            Transition(self.entries[entry], self.ways[way])
            for entry, ways in succession.entries.items()
            for way in ways
        ]

    def _state(self, name: str, span: Span) -> str:
        state = f"{name}:{span.line}.{len(self.spans)}"
        self.spans[state] = span
        return state

    def start(self, entries: Iterable[Entry], value: int) -> None:
        self.transitions += [Transition(_START, self.entries[each], value) for each in entries]

    def go_round(self, way: Way, update: int, *also: str) -> None:
        targets = [*(self.entries[each] for each in self.succession.following[way]), *also]
        state = self.ways[way]
        self.transitions += [Transition(state, each, update, state if way.call else None) for each in targets]

    def finish(self, final: Iterable[str], guards: Mapping[str, int]) -> Rounds:
        model = Model(_START, tuple(final), tuple(dict.fromkeys(self.transitions)), guards)
        return Rounds(model, {state: way for way, state in self.ways.items()}, self.spans)


def frames(succession: Succession, counted: Collection[Way]) -> Rounds:
    """Each of the `counted` ways adds a frame. Any other is a new start, as is any entry."""
    layout = _Layout(succession)
    layout.start(layout.entries, 1)
    for way in filter(counted.__contains__, succession.ways):
        layout.go_round(way, 1, "last")
    layout.transitions.append(Transition(_START, "last", 1))
    return layout.finish([*layout.entries.values(), "last"], {})


def advances(
    succession: Succession,
    tester: Procedure,
    falls: Mapping[Way, int],
    restarts: Mapping[Way | None, int | None],
) -> Rounds:
    """Each way has the most that the measure falls by, or else the value that it starts again from. That is
    `None` if it is not known, and the key `None` is for the first start. The limit stops the measure at 0.
    """
    layout, distances = _Layout(succession), [each for each in restarts.values() if each is not None]
    farthest = max([1, *distances])
    for way, distance in restarts.items():
        level = 0 if distance is None else farthest - distance
        layout.start(succession.following[way] if way else layout.entries, level)
        if distances and (way is None or way.callee is tester):
            layout.transitions.append(Transition(_START, _LIMIT, level))
    for way, fall in falls.items():
        layout.go_round(way, fall, *([_LIMIT] if distances and way.callee is tester else []))
    return layout.finish(
        [_LIMIT] if distances else layout.entries.values(), {_LIMIT: farthest} if distances else {}
    )
