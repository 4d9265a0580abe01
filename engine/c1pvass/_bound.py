"""How high the counter can get."""

from __future__ import annotations

from dataclasses import dataclass

from ._grammar import Grammar


@dataclass(frozen=True, slots=True)
class Bound:
    """`supremum` is None if the values are unbounded, or if there are none (which counts as bounded)."""

    bounded: bool
    supremum: int | None
    attained: bool


NO_RUN = Bound(bounded=True, supremum=None, attained=False)
UNBOUNDED = Bound(bounded=False, supremum=None, attained=False)


def bound_at(rank: int, top: int) -> Bound:
    """The bound of values whose highest rank is `rank`. From `top` on, they have no highest."""
    return Bound(True, (rank + 1) // 2, rank % 2 == 0) if rank < top else UNBOUNDED


def unbounded_rank(grammar: Grammar) -> int:
    """A rank above every guard, which a run gets to only if it can be pumped beyond all bounds.

    Mark each node of a derivation with its nonterminal, and with whether the first decrement comes before,
    inside or after it. The part between two equal marks can be repeated without breaking a guard. If no such
    part holds an increment, cutting them all out leaves the same sum in a binary tree of height at most 3n.
    """
    largest = max(max(edge.update, edge.guard) for edge in grammar.edges)
    return 2 * (largest + 1) << 3 * (len(grammar.rules) - grammar.empty)
