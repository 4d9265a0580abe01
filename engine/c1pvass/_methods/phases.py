"""Cut a path into phases, so that its guards become conditions on how often each edge is taken.

The greedy run meets guard g if twice the rise so far is at least 2g, or 2g + 1 once there has been a
decrement. Call that number the *demand*. The rise only grows, so only record demands need checking:

    edge      +3    -1 (guard 2)    +1 (guard 1)    +2 (guard 4)
    record     0     5               5               9

This path needs 2 * 3 >= 5 and 2 * (3 + 1 + 2) >= 9. A state of the product knows the record so far, and for
reachability also that of the rest of the path, read backwards.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from .._automaton import END, START, Automaton, Edge, product
from .._budget import Budget


class Record(NamedTuple):
    demand: int = 0
    inexact: bool = False  # has the greedy run lost a vanishing amount?

    def past(self, edge: Edge) -> Record:
        inexact = self.inexact or edge.update < 0
        return Record(max(self.demand, 2 * edge.guard + inexact), inexact)

    def back_past(self, edge: Edge) -> Record:
        """Going backwards, the guard of the edge's target comes before its update."""
        return Record(max(self.demand, 2 * edge.guard + self.inexact), self.inexact or edge.update > 0)


class Phase(NamedTuple):
    forward: Record = Record()  # of the path up to here
    backward: Record = Record()  # of the path from here on


class Crossing(NamedTuple):
    """An edge, in one direction of travel."""

    increment: int
    record: int  # when the increment is made; it counts towards the higher demands only
    new_record: int | None  # if the edge's guard sets one


@dataclass(frozen=True)
class Phased:
    automaton: Automaton
    phases: list[Phase]  # by state

    def forward(self, edge: Edge) -> Crossing:
        record = self.phases[edge.source].forward
        demand = record.past(edge).demand
        return Crossing(max(edge.update, 0), record.demand, demand if demand > record.demand else None)

    def backward(self, edge: Edge) -> Crossing:
        record = self.phases[edge.target].backward
        demand = record.back_past(edge).demand
        return Crossing(max(-edge.update, 0), demand, demand if demand > record.demand else None)


def phased(automaton: Automaton, budget: Budget, *, two_sided: bool) -> Phased:
    futures = _backward_records(automaton, budget) if two_sided else None

    def follow(phase: Phase, edge: Edge) -> list[Phase]:
        forward = phase.forward.past(edge)
        if futures is None:
            return [Phase(forward)]
        # The backward record is a guess, which the later edges have to bear out.
        return [
            Phase(forward, record)
            for record in futures[edge.target]
            if edge.source == START or record.back_past(edge) == phase.backward
        ]

    return Phased(*product(automaton, Phase(), follow, budget))


def _backward_records(automaton: Automaton, budget: Budget) -> list[dict[Record, None]]:
    """For each state, the records of the paths from it to END. Ignoring the stack adds only vain guesses."""
    incoming = defaultdict(list)
    for edge in automaton.edges:
        incoming[edge.target].append(edge)
    records: list[dict[Record, None]] = [{} for _ in range(automaton.size)]
    pending = [(END, Record())]
    while pending:
        state, record = pending.pop()
        budget.spend(1)
        if record not in records[state]:
            records[state][record] = None
            pending += [(edge.source, record.back_past(edge)) for edge in incoming[state]]
    return records
