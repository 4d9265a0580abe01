"""The accepted paths of a phased grammar as a formula of existential Presburger arithmetic, in SMT-LIB.

Its variables count how often a derivation uses each rule. Counts belong to a derivation exactly if each
nonterminal is expanded as often as it is produced, and each one in use is connected to the start symbol.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._components import Component, components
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
        self.variables = [GAIN, TARGET]
        self.expansions: dict[int, list[Rule]] = {}
        self.productions: dict[int, list[Rule]] = defaultdict(list)  # once for each occurrence in a body
        parts = list(components(grammar.rules, [start]))
        for head in (member for part in parts for member in part.members):
            bodies = grammar.rules[head]
            self.expansions[head] = [Rule(head, body, f"r{head}_{n}") for n, body in enumerate(bodies)]
        self.rules = [rule for rules in self.expansions.values() for rule in rules]
        for rule in self.rules:
            self.variables.append(rule.uses)
            for symbol in rule.body:
                self.productions[symbol].append(rule)

        self.assertions = list(self._balance())
        for part in parts:
            if part.heads:
                self.assertions += self._connection(part)
        edges = [(edge, self._produced(n)) for n, edge in enumerate(grammar.edges) if n in self.productions]
        forward = [(phased.forward(edge), count) for edge, count in edges]
        self.assertions += _demands("0", forward)
        if two_sided:
            self.assertions += _demands(TARGET, [(phased.backward(edge), count) for edge, count in edges])
        decrements = _sum(count for edge, count in edges if edge.update < 0)
        self.assertions.append(f"(= {GAIN} (- {_gain(forward)} (ite (> {decrements} 0) 1 0)))")
        self.assertions.append(f"(<= 0 {TARGET} {GAIN})")

    def _produced(self, symbol: int) -> str:
        return _sum(rule.uses for rule in self.productions[symbol])

    def _balance(self) -> Iterator[str]:
        for rule in self.rules:
            yield f"(>= {rule.uses} 0)"
        for head, rules in self.expansions.items():
            produced = "1" if head == self.start else self._produced(head)  # the start is in no body
            yield f"(= {_sum(rule.uses for rule in rules)} {produced})"

    def _connection(self, component: Component) -> Iterator[str]:
        """Without this, a cycle of rules could balance itself and count without being part of the path.

        A member in use is produced from outside the component, or by a member of smaller depth.
        """
        inside = set(component.members)
        for member in component.members:
            self.variables.append(f"depth{member}")
            reasons = [
                f"(and (> {rule.uses} 0) (< depth{rule.head} depth{member}))"
                if rule.head in inside
                else f"(> {rule.uses} 0)"
                for rule in self.productions[member]
            ]
            yield f"(or (= {self._produced(member)} 0) {' '.join(reasons)})"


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


def _sum(terms: Iterable[str]) -> str:
    listed = list(terms) or ["0"]
    return listed[0] if len(listed) == 1 else f"(+ {' '.join(listed)})"
