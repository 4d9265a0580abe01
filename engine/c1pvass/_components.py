"""The strongly connected components of a grammar, where a nonterminal points to the symbols in its rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ._grammar import Body

_UNSEEN, _DONE = -1, -2


class Component(NamedTuple):
    members: list[int]  # each after the members that it uses, heads excepted
    heads: list[int]  # every cycle passes through one of these; empty if there is no cycle


def components(rules: Sequence[Sequence[Body]], roots: Iterable[int]) -> Iterator[Component]:
    """The components that `roots` lead to, each after all that it uses (the path-based algorithm)."""
    position = [_UNSEEN if bodies else _DONE for bodies in rules]  # else, the index in `undecided`
    undecided: list[int] = []  # symbols whose component is still open, in the order of discovery
    boundaries: list[int] = []  # the positions at which a component may start
    finished: list[int] = []  # those of `undecided` that the search has left, in that order
    path: dict[int, bool] = {}  # the current branch: symbol -> is it a head?
    heads: set[int] = set()
    stack = [iter(roots)]
    while stack:
        for child in stack[-1]:
            place = position[child]
            if place == _UNSEEN:
                position[child] = len(undecided)
                boundaries.append(len(undecided))
                undecided.append(child)
                path[child] = False
                stack.append(chain.from_iterable(rules[child]))
                break
            if place != _DONE:
                if child in path:
                    path[child] = True
                while boundaries[-1] > place:
                    boundaries.pop()
        else:
            stack.pop()
            if not path:
                return
            symbol, is_head = path.popitem()
            finished.append(symbol)
            if is_head:
                heads.add(symbol)
            if boundaries[-1] == position[symbol]:
                first = boundaries.pop()
                members = finished[first - len(undecided) :]
                del finished[-len(members) :], undecided[first:]
                for member in members:
                    position[member] = _DONE
                yield Component(members, [member for member in members if member in heads] if is_head else [])
