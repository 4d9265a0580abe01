"""The paths that respect the stack, as a context-free grammar over the automaton's edges.

For `s --push a--> p --t--> q --pop a--> f` the rules that lead to `f` are

    Prefix(f)       -> Prefix(s) Call(push, f)     any path from START; it may leave pushes unmatched
    Call(push, f)   -> push Return(p, a, f)
    Return(p, a, f) -> Level(p, q) pop
    Level(p, q)     -> Level(p, p) t               from p to q, and the stack is as it was
    Level(p, p)     -> empty empty

A nonterminal is made when its first path is found, so every one derives something. The counter plays no part.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ._automaton import END, START, Automaton, Edge
from ._budget import Budget

Body = tuple[int, int]


@dataclass(frozen=True)
class Grammar:
    """Symbols are numbers: first the edges, then the empty path, then the nonterminals."""

    edges: list[Edge]
    rules: list[list[Body]]  # by symbol; none for a terminal
    prefixes: dict[int, int]  # state -> the symbol for the paths from START to it, if there are any

    @property
    def empty(self) -> int:
        return len(self.edges)

    @property
    def accepted(self) -> int | None:
        """The symbol for the paths from START to END, if there are any."""
        return self.prefixes.get(END)


def grammar_of(automaton: Automaton, budget: Budget) -> Grammar:
    return _Builder(automaton).build(budget)


class _Caller(NamedTuple):
    entry: int  # of the level that the push leaves
    before: int  # the symbol for the paths up to the push
    push: int


@dataclass
class _Frame:
    """What is known about one stack symbol, pushed on the way into one state."""

    callers: list[_Caller] = field(default_factory=list)
    returns: dict[int, int] = field(default_factory=dict)  # state after the pop -> its Return symbol


class _Builder:
    """Saturates the summaries. Prefixes are handled as one more level, whose entry is START."""

    def __init__(self, automaton: Automaton) -> None:
        self.edges = edges = automaton.edges
        self.outgoing = automaton.outgoing()
        self.empty = len(edges)
        self.rules: list[list[Body]] = [[] for _ in range(self.empty + 1)]
        self.levels: dict[int, dict[int, int]] = defaultdict(dict)  # entry -> state -> symbol
        self.calls: dict[tuple[int, int], int] = {}
        self.pending: list[tuple[int, int, int]] = []
        # A push that nothing pops needs no summary.
        popped = {edge.pop for edge in edges if edge.pop is not None}
        self.frames: dict[tuple[int, str | None], _Frame] = {
            (edge.target, edge.push): _Frame() for edge in edges if edge.push in popped
        }

    def build(self, budget: Budget) -> Grammar:
        self.extend(START, START, (self.empty, self.empty))
        while self.pending:
            entry, state, symbol = self.pending.pop()
            steps = 1
            for index in self.outgoing[state]:
                edge = self.edges[index]
                if edge.pop is not None:
                    steps += self.pop(entry, symbol, index)
                    continue
                if edge.push is not None:
                    steps += self.push(_Caller(entry, symbol, index))
                if edge.push is None or entry == START:
                    self.extend(entry, edge.target, (symbol, index))
            budget.spend(steps + len(self.outgoing[state]))
        return Grammar(self.edges, self.rules, self.levels[START])

    def nonterminal(self, body: Body) -> int:
        self.rules.append([body])
        return len(self.rules) - 1

    def extend(self, entry: int, state: int, body: Body) -> None:
        level = self.levels[entry]
        if state in level:
            self.rules[level[state]].append(body)
        else:
            level[state] = symbol = self.nonterminal(body)
            self.pending.append((entry, state, symbol))

    def push(self, caller: _Caller) -> int:
        """Match a push with the pops found so far, and return how many there are."""
        edge = self.edges[caller.push]
        frame = self.frames.get((edge.target, edge.push))
        if frame is None:
            return 0
        if edge.target not in self.levels:
            self.extend(edge.target, edge.target, (self.empty, self.empty))
        frame.callers.append(caller)
        for state, returned in frame.returns.items():
            self.match(caller, state, returned)
        return len(frame.returns)

    def pop(self, entry: int, before: int, index: int) -> int:
        """Match a pop with the pushes found so far, and return how many there are."""
        edge = self.edges[index]
        frame = self.frames.get((entry, edge.pop))
        if frame is None:
            return 0
        if edge.target in frame.returns:
            self.rules[frame.returns[edge.target]].append((before, index))
            return 0
        frame.returns[edge.target] = returned = self.nonterminal((before, index))
        for caller in frame.callers:
            self.match(caller, edge.target, returned)
        return len(frame.callers)

    def match(self, caller: _Caller, state: int, returned: int) -> None:
        key = (caller.push, state)
        if key not in self.calls:
            self.calls[key] = self.nonterminal((caller.push, returned))
        self.extend(caller.entry, state, (caller.before, self.calls[key]))
