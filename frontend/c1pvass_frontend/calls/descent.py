"""The possible calls that can come back into a cycle only with a part of the data that it walks.

`child.size()` may run any `size` of the project, and one of those may call ours again. If each of them asks
only its own parts, then the data gets smaller all the same, and the call is no doubt against `data`.
"""

import ast
import math
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal, NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.handing import NOTHING_GIVEN, UNRELATED, Given, Handing
from c1pvass_frontend.calls.hubs import Hub, Lead
from c1pvass_frontend.calls.invocations import bodies_of
from c1pvass_frontend.calls.leads import Step
from c1pvass_frontend.calls.meanings import Class, Function
from c1pvass_frontend.calls.reach import Reach
from c1pvass_frontend.index.decorators import is_transparent
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_LOOKED_UP = ("method", "override", "super", "held")
_ON_OPERANDS = (*_LOOKED_UP, "special", "read", "write", "object", "handed")
_MOST_PLACES = 3_000


class Walked(NamedTuple):
    """How a cycle goes down into its data."""

    holders: Mapping[Scope, str]
    """The name of that data in each function."""
    level_with: Mapping[Scope, Collection[Scope]]
    """The functions that each may call with data of the same size."""


class _Calling(NamedTuple):
    """One of a hub's functions is about to run: as a `method` of the receiver, as a `value` that may be bound
    or not, or as a special method or a property of an `operand`.
    """

    hub: Hub
    handing: Handing
    manner: Literal["method", "value", "operand"]


class _Running(NamedTuple):
    function: Scope
    given: Given


_Place = _Calling | _Running


class Descent:
    def __init__(self, graph: "CallGraph", reach: Reach, walked: Walked, ahead: Mapping[Lead, int]) -> None:
        """`ahead` has all that leads to the cycle, with the fewest guesses that it takes."""
        self._graph, self._reach, self._walked, self._ahead = graph, reach, walked, ahead
        self._onward: dict[_Place, list[tuple[_Place, int]]] = {}

    def harmful(self, openings: Iterable[tuple[Scope, Step, Lead, int]]) -> Iterator[tuple[Scope, Step]]:
        """Each opening has a step, what is not followed of that, and the guesses that are taken."""
        level: list[tuple[Scope, Step, Scope]] = []
        for scope, step, lead, taken in openings:
            for goal, levels in self._arrivals(scope, step, lead, taken):
                if levels < 0:
                    yield scope, step
                    break
                level += [] if levels else [(scope, step, goal)]
        starts, level_with = {scope for scope, *_ in level}, self._walked.level_with
        for scope, step, goal in level:
            if not starts.isdisjoint(graphs.reachable([goal], lambda each: level_with.get(each, ()))):
                yield scope, step

    def _arrivals(self, scope: Scope, step: Step, lead: Lead, taken: int) -> Iterator[tuple[Scope, float]]:
        holders, most = self._walked.holders, self._reach.most_guesses
        given = frozenset([(holders[scope], 0)]) if scope in holders else NOTHING_GIVEN
        firsts = list(self._taking(_Running(scope, given), step))
        if lead != step.lead:
            firsts = [each for first in firsts for each, _ in self._successors(first) if _lead(each) == lead]
        pending, seen = deque((each, taken) for each in firsts), dict[_Place, int]()
        while pending:
            place, cost = pending.popleft()
            if cost + self._ahead.get(_lead(place), math.inf) > most or seen.get(place, math.inf) <= cost:
                continue
            seen[place] = cost
            if isinstance(place, _Running) and place.function in holders:
                yield place.function, dict(place.given).get(holders[place.function], UNRELATED)
            elif _is_lost(place) or len(self._onward) > _MOST_PLACES:
                yield scope, UNRELATED
            else:
                pending += [(each, cost + more) for each, more in self._successors(place)]

    def _successors(self, place: _Place) -> list[tuple[_Place, int]]:
        if place not in self._onward:
            if isinstance(place, _Calling):
                leads = (each for each, _ in self._reach.successors(place.hub) if each in self._ahead)
                found = [each for lead in leads for each in _entering(place, lead)]
            elif self._reach.has_in_view(place.function):
                steps = (each for each in self._graph.leads(place.function) if each.lead in self._ahead)
                found = [each for step in steps for each in self._taking(place, step)]
            else:
                found = [_unrelated(each) for each, _ in self._reach.successors(place.function)]
            self._onward[place] = [
                (each, self._reach.guesses(_lead(place), _lead(each))) for each in dict.fromkeys(found)
            ]
        return self._onward[place]

    def _taking(self, place: _Running, step: Step) -> Iterator[_Place]:
        """A method runs on no `None`, so as a receiver that is at any level."""
        (scope, given), (node, lead, operands) = place, step
        receivers, arguments = (self._graph.parts.levels(scope, given, each) for each in (math.inf, 0))
        if operands is not None:
            handing = Handing(min(map(receivers.of, operands), default=UNRELATED))
            yield from _entering(_Calling(Hub("special"), handing, "operand"), lead)
            return
        handing, names, func = arguments.handing(node), self._graph.names, node.func
        if isinstance(func, ast.Attribute):
            handing = handing._replace(receiver=receivers.of(func.value))
        if isinstance(lead, Hub):
            is_on_class = Class in map(type, names.meanings(scope, getattr(func, "value", func)))
            is_bound = lead.kind in _LOOKED_UP or (lead.kind == "named" and lead.scope is not None)
            yield _Calling(lead, handing, "method" if is_bound and not is_on_class else "value")
            return
        bodies = (each for meaning in names.meanings(scope, func) for each in bodies_of(names, meaning))
        known = [*self._graph.finder.resolve(names, scope, node).targets, *bodies]
        targets = [each for each in known if type(each) is Function and each.scope is lead]
        is_own = lead.parent is scope and called_name(node) == lead.name
        cells = arguments.captured_by(lead) if is_own else NOTHING_GIVEN
        yield from (_Running(lead, handing.to_function(each) | cells) for each in targets)
        yield from [] if targets else [_unrelated(lead)]


def _entering(place: _Calling, lead: Lead) -> Iterator[_Place]:
    _, handing, manner = place
    if place.hub.kind == "preset":
        yield _unrelated(lead)
    elif isinstance(lead, Hub):
        if lead.kind in (_ON_OPERANDS if manner == "operand" else _LOOKED_UP):
            yield _Calling(lead, handing, manner)
        else:
            yield _unrelated(lead) if manner == "operand" else _Calling(lead, handing, "value")
    elif manner == "value" or not lead.is_method:
        yield _Running(lead, handing.to_value(lead)) if manner != "operand" else _unrelated(lead)
    elif (
        manner == "operand"
        or not is_transparent(lead)
        or handing.fits(lead, True)
        or handing.fits(lead, False)
    ):
        yield _Running(lead, handing.to_method(lead))


def _unrelated(lead: Lead) -> _Place:
    return _Calling(lead, Handing(), "operand") if isinstance(lead, Hub) else _Running(lead, NOTHING_GIVEN)


def _is_lost(place: _Place) -> bool:
    return not place.given if isinstance(place, _Running) else place.handing == Handing()


def _lead(place: _Place) -> Lead:
    return place.hub if isinstance(place, _Calling) else place.function
