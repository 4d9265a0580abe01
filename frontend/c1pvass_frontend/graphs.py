"""Searches on directed graphs, without recursion and in an order that repeats."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(
    starts: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> dict[Node, Node | None]:
    """Each node that can be reached, nearest first, with the one it was first reached from."""
    parents: dict[Node, Node | None] = dict.fromkeys(starts)
    queue = list(parents)
    for node in queue:
        for successor in successors(node):
            if successor not in parents:
                parents[successor] = node
                queue.append(successor)
    return parents


def cheapest(
    starts: Mapping[Node, int], successors: Callable[[Node], Iterable[tuple[Node, int]]], most: int
) -> dict[Node, tuple[int, Node | None]]:
    """Each node that can be reached for at `most` that cost, with its cost and the node before it."""
    found: dict[Node, tuple[int, Node | None]] = {}
    queues: dict[int, list[tuple[Node, Node | None]]] = {}
    for node, cost in starts.items():
        queues.setdefault(cost, []).append((node, None))
    while queues and (cost := min(queues)) <= most:
        for node, before in queues[cost]:
            if node not in found:
                found[node] = cost, before
                for successor, step in successors(node):
                    queues.setdefault(cost + step, []).append((successor, node))
        del queues[cost]
    return found


def path_to(node: Node, parents: dict[Node, Node | None]) -> list[Node]:
    path = [node]
    while (parent := parents[path[-1]]) is not None:
        path.append(parent)
    return path[::-1]


def cycles(starts: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[list[Node]]:
    """The strongly connected components that hold a cycle, by Tarjan's algorithm."""
    found: list[list[Node]] = []
    number: dict[Node, int] = {}
    low: dict[Node, int] = {}
    looping: set[Node] = set()
    unfinished: list[Node] = []
    stack: list[tuple[Node, Iterator[Node], int]] = []

    def enter(node: Node) -> None:
        number[node] = low[node] = len(number)
        stack.append((node, iter(successors(node)), len(unfinished)))
        unfinished.append(node)

    for start in starts:
        if start not in number:
            enter(start)
        while stack:
            node, remaining, place = stack[-1]
            for successor in remaining:
                if successor not in number:
                    enter(successor)
                    break
                if successor in low:
                    low[node] = min(low[node], number[successor])
                    looping.add(node)
            else:
                stack.pop()
                if low[node] < number[node]:
                    low[stack[-1][0]] = min(low[stack[-1][0]], low[node])
                    continue
                component = unfinished[place:]
                del unfinished[place:]
                for member in component:
                    del low[member]
                if len(component) > 1 or node in looping:
                    found.append(component)
    return found
