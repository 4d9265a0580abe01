"""A model with numbered states, one way in and one way out, and its products with finite automata."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ._budget import Budget
from ._model import Model

# Two states of every automaton. A silent edge joins START to the initial state, and each final state to END.
START, END = 0, 1

Phase = TypeVar("Phase", bound=Hashable)


class Edge(NamedTuple):
    source: int
    target: int
    update: int = 0
    guard: int = 0  # of the target
    push: str | None = None
    pop: str | None = None
    transition: int | None = None  # its index in the model; None for a silent edge


@dataclass(frozen=True)
class Automaton:
    size: int
    edges: list[Edge]

    def outgoing(self) -> list[list[int]]:
        """For each state, the indices of the edges that leave it."""
        table: list[list[int]] = [[] for _ in range(self.size)]
        for index, edge in enumerate(self.edges):
            table[edge.source].append(index)
        return table


def number_states(model: Model) -> dict[str, int]:
    return {state: number for number, state in enumerate(model.states, END + 1)}


def automaton_of(model: Model) -> Automaton:
    number, guards = number_states(model), model.guards
    edges = [
        Edge(number[t.source], number[t.target], t.update, guards.get(t.target, 0), t.push, t.pop, index)
        for index, t in enumerate(model.transitions)
    ]
    edges.append(Edge(START, number[model.initial], guard=guards.get(model.initial, 0)))
    edges.extend(Edge(number[state], END) for state in dict.fromkeys(model.final))
    return Automaton(len(number) + 2, edges)


def product(
    automaton: Automaton, first: Phase, follow: Callable[[Phase, Edge], Iterable[Phase]], budget: Budget
) -> tuple[Automaton, list[Phase]]:
    """Pair states with the phases that `follow` allows. Also returns the phase of each new state.

    START and END stay single states, and both count as being in phase `first`.
    """
    outgoing = automaton.outgoing()
    pairs = [(START, first), (END, first)]
    numbers: dict[tuple[int, Phase], int] = {}
    edges = []
    for source, (state, phase) in enumerate(pairs):  # grows as it goes
        budget.spend(len(outgoing[state]))
        for index in outgoing[state]:
            edge = automaton.edges[index]
            for following in follow(phase, edge):
                pair = (edge.target, following)
                target = END if edge.target == END else numbers.setdefault(pair, len(pairs))
                if target == len(pairs):
                    pairs.append(pair)
                edges.append(Edge(source, target, *edge[2:]))
    return Automaton(len(pairs), edges), [phase for _, phase in pairs]
