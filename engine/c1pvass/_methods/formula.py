"""The accepted paths of a phased grammar as a formula of existential Presburger arithmetic, in SMT-LIB.

Its variables count how often a derivation uses each rule. Counts belong to a derivation exactly if each
nonterminal is expanded as often as it is produced, and each one in use is connected to the start symbol.

Connection usually takes a depth variable for each nonterminal, which Z3 finds hard. Here a whole strongly
connected component can stand as one nonterminal instead. Phases never recur, so a detour from one member to
another stays within the phases at its two ends: it sets no record, and its updates only help the greedy runs.
Then the only cycles left are self-loops, and a component is connected if a rule outside it produces it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._components import components
from .._grammar import Body, Grammar
from .._numbers import format_integer
from .phases import Crossing, Phased

GAIN = "gain"  # the path covers the ranks up to this one
TARGET = "target"  # a rank that the path reaches; in a one-sided formula, one that it covers


class Rule(NamedTuple):
    head: int
    body: Body
    uses: str  # the name of the variable that counts them


class Formula:
    def __init__(self, phased: Phased, grammar: Grammar, start: int, *, two_sided: bool) -> None:
        self.start = start
        self.hubs: dict[int, int] = {}  # nonterminal -> the member that stands for its component
        self.expansions: dict[int, list[Rule]] = {}  # by hub
        self.productions: dict[int, list[Rule]] = defaultdict(list)  # by hub or terminal, once per occurrence
        for component in components(grammar.rules, [start]):
            self._add_component(grammar, component.members)
        self.rules = [rule for rules in self.expansions.values() for rule in rules]
        self.variables = [GAIN, TARGET, *(rule.uses for rule in self.rules)]

        used = [(edge, self.productions[n]) for n, edge in enumerate(grammar.edges) if n in self.productions]
        edges = [(edge, _uses(rules)) for edge, rules in used]
        forward = [(phased.forward(edge), count) for edge, count in edges]
        decrements = _sum(count for edge, count in edges if edge.update < 0)
        self.assertions = [
            *self._derivation(),
            *_demands("0", forward),
            f"(= {GAIN} (- {_gain(forward)} (ite (> {decrements} 0) 1 0)))",
            f"(<= 0 {TARGET} {GAIN})",
        ]
        if two_sided:
            self.assertions += _demands(TARGET, [(phased.backward(edge), count) for edge, count in edges])

    def _add_component(self, grammar: Grammar, members: list[int]) -> None:
        """Of the rules that look the same once hubs stand for their components, one will do."""
        hub = members[-1]
        self.hubs.update(dict.fromkeys(members, hub))
        distinct: dict[tuple[int, ...], Rule] = {}
        for head in members:
            for body in grammar.rules[head]:
                symbols = tuple(self.hubs.get(symbol, symbol) for symbol in body)
                distinct.setdefault(symbols, Rule(head, body, f"r{hub}_{len(distinct)}"))
        self.expansions[hub] = list(distinct.values())
        for symbols, rule in distinct.items():
            for symbol in symbols:
                self.productions[symbol].append(rule)

    def _derivation(self) -> Iterator[str]:
        for rule in self.rules:
            yield f"(>= {rule.uses} 0)"
        for hub, expansions in self.expansions.items():
            productions = self.productions[hub]  # none for the start symbol
            yield f"(= {_uses(expansions)} {1 if hub == self.start else _uses(productions)})"
            entries = [rule for rule in productions if self.hubs[rule.head] != hub]
            if len(entries) < len(productions):
                # Otherwise a loop could balance itself, and count without being part of the path.
                yield f"(=> (> {_uses(expansions)} 0) (> {_uses(entries)} 0))"


def _demands(start: str, crossings: list[tuple[Crossing, str]]) -> Iterator[str]:
    """If an edge sets a record, what the greedy run has taken before that guard has gained enough."""
    setters = defaultdict(list)
    for crossing, count in crossings:
        if crossing.new_record is not None:
            setters[crossing.new_record].append(count)
    for demand, counts in setters.items():
        earlier = [(crossing, count) for crossing, count in crossings if crossing.record < demand]
        yield f"(=> (> {_sum(counts)} 0) (>= (+ {start} {_gain(earlier)}) {format_integer(demand)}))"


def _gain(crossings: list[tuple[Crossing, str]]) -> str:
    return _sum(f"(* {format_integer(2 * it.increment)} {count})" for it, count in crossings if it.increment)


def _uses(rules: list[Rule]) -> str:
    return _sum(rule.uses for rule in rules)


def _sum(terms: Iterable[str]) -> str:
    listed = list(terms) or ["0"]
    return listed[0] if len(listed) == 1 else f"(+ {' '.join(listed)})"
