"""From rule counts to a compressed path, in time polynomial in their digits.

Bottom-up, each component gets a stock of as many paths as the rules above will take, with equal paths kept
as one batch. The stock holds paths of one member, the hub. Detours lead between it and the other members
(`formula` says why they are harmless), so every rule that stays inside the component is a loop at the hub.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .._components import components
from .._grammar import Body, Grammar
from .._paths import EMPTY, Path, join, repeat, single

_Rule = tuple[int, Body]  # head and body


class _Batch(NamedTuple):
    path: Path
    copies: int


class _Context(NamedTuple):
    """A derivation with one nonterminal left open: X => before Y after."""

    before: Path = EMPTY
    after: Path = EMPTY

    def around(self, path: Path) -> Path:
        return join(self.before, join(path, self.after))

    def then(self, inner: _Context) -> _Context:
        return _Context(join(self.before, inner.before), join(inner.after, self.after))

    def repeated(self, times: int) -> _Context:
        return _Context(repeat(self.before, times), repeat(self.after, times))


def assemble(grammar: Grammar, counts: Mapping[_Rule, int]) -> Path:
    """An accepted path that uses each rule at least as often as its count says."""
    start = grammar.accepted
    assert start is not None
    assembly = _Assembly(grammar, counts)
    for component in components(grammar.rules, [start]):
        assembly.add(component.members)
    return assembly.take(start, 1)[0].path


class _Assembly:
    def __init__(self, grammar: Grammar, counts: Mapping[_Rule, int]) -> None:
        self.grammar = grammar
        self.counts = counts
        self.samples = dict(enumerate([*map(single, grammar.edges), EMPTY]))  # one path of each symbol
        self.stocks: dict[int, list[_Batch]] = {}  # the members of a component share one
        self.from_hub: dict[int, _Context] = {}  # hub => member
        self.to_hub: dict[int, _Context] = {}  # member => hub

    def add(self, members: list[int]) -> None:
        inside = set(members)
        rules = [(head, body) for head in members for body in self.grammar.rules[head]]
        self.find_samples(rules, inside)
        self.find_detours(rules, inside, hub=members[-1])
        used = [(head, body) for head, body in rules if self.counts.get((head, body))]
        stock = [batch for head, body in used if inside.isdisjoint(body) for batch in self.apply(head, body)]
        self.stocks.update(dict.fromkeys(members, stock))
        loops = _Context()
        for head, body in used:
            if not inside.isdisjoint(body):
                loops = loops.then(self.loop(head, body, open_left=body[0] in inside))
        if stock:  # one path carries all the loops
            stock += [_Batch(loops.around(path), 1) for path, _ in _take(stock, 1)]

    def take(self, symbol: int, wanted: int) -> list[_Batch]:
        if symbol <= self.grammar.empty:
            return [_Batch(self.samples[symbol], wanted)]
        taken = _take(self.stocks[symbol], wanted)
        return [_Batch(self.to_hub[symbol].around(path), copies) for path, copies in taken]

    def apply(self, head: int, body: Body) -> Iterator[_Batch]:
        """All uses of a rule that leaves the component, as paths of the hub."""
        for first, copies in self.take(body[0], self.counts[head, body]):
            for second, pairs in self.take(body[1], copies):
                yield _Batch(self.from_hub[head].around(join(first, second)), pairs)

    def loop(self, head: int, body: Body, *, open_left: bool) -> _Context:
        """All uses of a rule that stays in the component, as one context hub => hub."""
        inner, other = body if open_left else reversed(body)
        loop = _Context()
        for path, copies in self.take(other, self.counts[head, body]):
            step = _Context(after=path) if open_left else _Context(before=path)
            loop = loop.then(self.from_hub[head].then(step).then(self.to_hub[inner]).repeated(copies))
        return loop

    def find_samples(self, rules: list[_Rule], members: set[int]) -> None:
        samples = self.samples
        while not members <= samples.keys():
            for head, (left, right) in rules:
                if left in samples and right in samples:
                    path = join(samples[left], samples[right])
                    if head not in samples or path.length < samples[head].length:
                        samples[head] = path

    def find_detours(self, rules: list[_Rule], members: set[int], hub: int) -> None:
        below, above = defaultdict(list), defaultdict(list)
        for head, (left, right) in rules:
            steps = (left, _Context(after=self.samples[right])), (right, _Context(before=self.samples[left]))
            for child, step in steps:
                if child in members:
                    below[head].append((child, step))
                    above[child].append((head, step))
        self.from_hub[hub] = self.to_hub[hub] = _Context()
        for head in (queue := [hub]):
            for child, step in below[head]:
                if child not in self.from_hub:
                    self.from_hub[child] = self.from_hub[head].then(step)
                    queue.append(child)
        for child in (queue := [hub]):
            for head, step in above[child]:
                if head not in self.to_hub:
                    self.to_hub[head] = step.then(self.to_hub[child])
                    queue.append(head)


def _take(stock: list[_Batch], wanted: int) -> list[_Batch]:
    """Remove `wanted` paths from `stock`."""
    taken = []
    while wanted:
        path, copies = stock.pop()
        if copies > wanted:
            stock.append(_Batch(path, copies - wanted))
        taken.append(_Batch(path, min(copies, wanted)))
        wanted -= taken[-1].copies
    return taken
