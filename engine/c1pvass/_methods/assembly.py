"""From rule counts to a compressed path, in time polynomial in their digits.

Bottom-up, each nonterminal gets a stock of as many paths as the rules above will take, with equal paths kept
as one batch. In a cyclic component, every rule that stays inside becomes a loop at one member, the hub.
The detours to and from the hub use rules more often than the counts say. That is harmless: they are rules
in use, so they bring no new demand, and extra updates only help the two greedy runs.
"""

from __future__ import annotations

from collections import Counter, defaultdict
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
    """An accepted path that uses the rules with a positive count, and each at least that often."""
    start = grammar.accepted
    assert start is not None
    assembly = _Assembly(grammar, {rule: count for rule, count in counts.items() if count})
    for component in components(assembly.bodies, [start]):
        if component.heads:
            assembly.stock_cycle(component.members)
        else:
            assembly.stock_single(component.members[0])
    return assembly.stock[start][0].path


class _Assembly:
    def __init__(self, grammar: Grammar, counts: dict[_Rule, int]) -> None:
        self.counts = counts
        self.bodies: list[list[Body]] = [[] for _ in grammar.rules]
        self.wanted: Counter[int] = Counter()  # how many paths the rules take of each symbol
        for (head, body), count in counts.items():
            self.bodies[head].append(body)
            for symbol in body:
                self.wanted[symbol] += count
        # One path of each symbol, to fill the gaps in detours.
        self.samples = dict(enumerate([*map(single, grammar.edges), EMPTY]))
        self.stock = {symbol: [_Batch(path, self.wanted[symbol])] for symbol, path in self.samples.items()}

    def stock_single(self, head: int) -> None:
        self.stock[head] = [batch for body in self.bodies[head] for batch in self.apply(head, body)]
        self.samples[head] = self.stock[head][0].path

    def stock_cycle(self, members: list[int]) -> None:
        inside, hub = set(members), members[-1]
        rules = [(head, body) for head in members for body in self.bodies[head]]
        self.sample(rules, inside)
        down, up = self.detours(rules, inside, hub)
        ways_out = [
            _Batch(down[head].around(path), copies)
            for head, body in rules
            if inside.isdisjoint(body)
            for path, copies in self.apply(head, body)
        ]
        loops = _Context()
        for head, (left, right) in rules:
            count = self.counts[head, (left, right)]
            self.wanted[left] -= count  # leaving what the rules above the component take
            self.wanted[right] -= count
            if left in inside and right in inside:
                taken = [_Batch(up[right].around(path), copies) for path, copies in _take(ways_out, count)]
            elif left in inside or right in inside:
                taken = _take(self.stock[right if left in inside else left], count)
            else:
                continue
            for path, copies in taken:
                step = (
                    _Context(after=path).then(up[left]) if left in inside else _Context(path).then(up[right])
                )
                loops = loops.then(down[head].then(step).repeated(copies))
        # What is left of the ways out is as many as the rules above will take. One carries all the loops.
        ways_out += [_Batch(loops.around(path), 1) for path, _ in _take(ways_out, 1)]
        for member in members:
            taken = _take(ways_out, self.wanted[member])
            self.stock[member] = [_Batch(up[member].around(path), copies) for path, copies in taken]

    def apply(self, head: int, body: Body) -> Iterator[_Batch]:
        left, right = body
        for first, copies in _take(self.stock[left], self.counts[head, body]):
            for second, pairs in _take(self.stock[right], copies):
                yield _Batch(join(first, second), pairs)

    def sample(self, rules: list[_Rule], members: set[int]) -> None:
        samples = self.samples
        for _ in members:  # each pass finds a sample for at least one more
            for head, (left, right) in rules:
                if head not in samples and left in samples and right in samples:
                    samples[head] = join(samples[left], samples[right])
            if members <= samples.keys():
                return

    def detours(
        self, rules: list[_Rule], inside: set[int], hub: int
    ) -> tuple[dict[int, _Context], dict[int, _Context]]:
        """For each member X, a context hub => X and a context X => hub."""
        below, above = defaultdict(list), defaultdict(list)
        for head, (left, right) in rules:
            for child, step in (
                (left, _Context(after=self.samples[right])),
                (right, _Context(self.samples[left])),
            ):
                if child in inside:
                    below[head].append((child, step))
                    above[child].append((head, step))
        down, up = {hub: _Context()}, {hub: _Context()}
        for head in (queue := [hub]):
            for child, step in below[head]:
                if child not in down:
                    down[child] = down[head].then(step)
                    queue.append(child)
        for child in (queue := [hub]):
            for head, step in above[child]:
                if head not in up:
                    up[head] = step.then(up[child])
                    queue.append(head)
        return down, up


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
