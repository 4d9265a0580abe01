"""The states of a walk, and how they are kept few where paths meet. Merging only ever forgets."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from c1pvass_frontend.measures.setting import Setting
from c1pvass_frontend.measures.terms import Condition
from c1pvass_frontend.program.expressions import Fault, Variable
from c1pvass_frontend.program.instructions import Exit, Loop
from c1pvass_frontend.program.linear import Symbolic

_MOST_VALUATIONS = 12
_MOST_ALTERNATIVES = 4


@dataclass(eq=False, slots=True)
class Edge:
    target: State
    side: bool | None = None
    is_rare: bool = False
    """Proofs allow for it, but no run is counted on to take it."""


@dataclass(eq=False, slots=True)
class State:
    node: int
    values: dict[Variable, Symbolic]
    conditions: frozenset[Condition] = frozenset()
    heads: tuple[State, ...] = ()
    """For each loop around it, the state in which the round began."""
    edges: list[Edge] = field(default_factory=list)
    sources: list[State] = field(default_factory=list)

    def absorb(self, other: State) -> None:
        self.conditions &= other.conditions
        self.sources += other.sources
        for edge in (edge for source in other.sources for edge in source.edges if edge.target is other):
            edge.target = self


def merged(setting: Setting, states: list[State], is_crowded: bool) -> list[State]:
    """States with the same values become one if that loses nothing, or if there are too many. In a walk
    that `is_crowded`, only counters keep them apart.
    """
    by_round: dict[tuple[State, ...], list[State]] = {}
    for state in states:
        by_round.setdefault(state.heads, []).append(state)
    return [state for each in by_round.values() for state in _fewer(setting, each, is_crowded)]


def _fewer(setting: Setting, states: list[State], is_crowded: bool) -> list[State]:
    """Each state at a loop's head gets a body of its own, so nested loops would multiply them."""
    if len(states) == 1:
        return states
    live, instruction = setting.live.at[states[0].node], setting.flow.program.code[states[0].node]
    most = _MOST_VALUATIONS * (4 if isinstance(instruction, Exit) else 1)
    if isinstance(instruction, Loop):
        most = 1 if states[0].heads or is_crowded else _MOST_ALTERNATIVES
    groups = _grouped(states, live)
    if len(groups) > (1 if is_crowded else most):
        idle = (each for each in live if each not in setting.counting and not _is_a_way_out(states, each))
        _forget_differences(setting, states, idle)
        groups = _grouped(states, live)
    if len(groups) > (min(most, _MOST_ALTERNATIVES) if is_crowded else most):
        setting.has_merged_counters |= not isinstance(instruction, Loop)
        _forget_differences(setting, states, live)
        groups = [states]
    kept = 1 if is_crowded else min(most, _MOST_ALTERNATIVES)
    return [state for group in groups for state in _alternatives(group, kept)]


def _is_a_way_out(states: list[State], variable: Variable) -> bool:
    """Whether it remembers how a `finally` block was entered."""
    return variable.kind == "temporary" and all(
        isinstance(each.values.get(variable), str | Fault | None) for each in states
    )


def _grouped(states: list[State], live: tuple[Variable, ...]) -> list[list[State]]:
    groups: dict[object, list[State]] = {}
    for state in states:
        groups.setdefault(tuple([state.values.get(each, ...) for each in live]), []).append(state)
    return list(groups.values())


def _forget_differences(setting: Setting, states: list[State], variables: Iterable[Variable]) -> None:
    unknown = {
        each: setting.terms.unknown((states[0].node, each, "merged"))
        for each in variables
        if len({state.values.get(each, ...) for state in states}) > 1
    }
    for state in states:
        state.values = state.values | unknown


def _alternatives(states: list[State], most: int) -> list[State]:
    kept: list[State] = []
    for state in states:
        while twin := next(
            (each for each in kept if _join_is_exact(each.conditions, state.conditions)), None
        ):
            kept.remove(twin)
            twin.absorb(state)
            state = twin
        if len(kept) >= most:
            max(kept, key=lambda each: len(each.conditions & state.conditions)).absorb(state)
        else:
            kept.append(state)
    return kept


def _join_is_exact(first: frozenset[Condition], second: frozenset[Condition]) -> bool:
    """Whether what they have in common says as much as "one or the other"."""
    if first <= second or second <= first:
        return True
    one, other, *rest = first ^ second
    return not rest and one.negated == other
