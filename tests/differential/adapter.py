"""The exact search and the models of a program, as plain data. Only this file knows the linter's internals.

A function is known by the line of its definition, and a variable by its name.
"""

from functools import cached_property
from typing import NamedTuple
from unittest import mock

from c1pvass import Model
from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.program.instructions import Call, Decision, Mark
from c1pvass_frontend.program.printing import show_program
from c1pvass_frontend.relax import Root, View, machine
from c1pvass_frontend.source import Source
from c1pvass_lint.analysis import Subject
from c1pvass_lint.analysis.examination import Examination
from c1pvass_lint.options import Options
from c1pvass_lint.witnesses.dead_arms import everything
from tests.differential.runner import RECURSION_LIMIT
from tests.differential.trace import Arm

_PATH = "generated/program.py"
_OPTIONS = Options(frozenset(), RECURSION_LIMIT)


def damaged_models(damage):
    """A context in which each model goes through `damage` on its way to the engine."""
    return mock.patch.object(machine, "Model", lambda *parts: damage(Model(*parts)))


class Relaxed(NamedTuple):
    title: str
    model: Model
    sign: int
    shift: int
    holders: dict[int, str]
    """The variable that holds the counter as each function starts."""
    extremes: dict[int, int | None]
    arms: dict[str, Arm]
    """The states that stand for arms of the functions' own conditions."""
    entries: dict[str, int]
    """The states that stand for the start of a function."""
    ends: dict[int, str]
    """The symbol that is pushed when a root is called."""
    reached: set[tuple[Arm, int | None]]


class Insides:
    def __init__(self, source):
        graph = CallGraph(index_module(Source(_PATH, source)))
        examination = Examination(graph, _OPTIONS)
        cycles = [
            cycle for each in graph.cycles for cycle in examination.lowered(Subject(tuple(each))).cycles
        ]
        self._cycle = cycles[0] if len(cycles) == len(graph.cycles) == 1 else None
        self._program = self._cycle.program if self._cycle else None

    def __bool__(self):
        """Whether the program has exactly one cycle, and that could be lowered."""
        return self._program is not None

    def __str__(self):
        return show_program(self._program)

    @cached_property
    def _procedures(self):
        return {each.span.line: each for each in self._program.procedures}

    @property
    def functions(self):
        """The cycle, and the callers that are analysed with it."""
        return self._procedures.keys()

    @cached_property
    def cycle(self):
        return {each.span.line for each in self._program.cycle}

    @cached_property
    def open(self):
        """The functions that may be called with anything."""
        return {line for line, each in self._procedures.items() if each.is_open}

    @cached_property
    def runs_in_order(self):
        """Whether each call runs where it is made. A cache skips some, and a paused generator defers them."""
        is_direct = all(call.manner == "direct" for _, call in self._program.find(Call))
        return is_direct and not any(each.is_cached for each in self._program.procedures)

    @cached_property
    def _marks(self):
        """For each node, its arm and, if it is a helper's, the line that calls the helper."""
        inlined_at = self._program.inlined_at
        return {
            node: (
                Arm(mark.span[1:], mark.role == "yes"),
                inlined_at[node].line if node in inlined_at else None,
            )
            for node, mark in self._program.find(Mark)
            if isinstance(mark.subject, Decision)
        }

    @cached_property
    def inlined(self):
        """The arms of helpers that have become part of a caller."""
        return {(arm, line) for arm, line in self._marks.values() if line}

    def _reached(self, oracle):
        return {mark for node, mark in self._marks.items() if oracle.reaches(node)}

    @cached_property
    def searched(self):
        """The arms that the exact search gets to, or `None` if it ran out of budget."""
        reach = self._cycle.once(everything)
        return self._reached(reach) if reach else None

    @cached_property
    def counters(self):
        """Each counter's holders, by function."""
        return [self._holders(counter) for counter in self._cycle.counters]

    def _holders(self, counter):
        holders = counter.holders.items()
        return {each.span.line: holder.name for each, holder in holders if self._program.sees(each, holder)}

    def relaxed(self, number, sign, roots):
        """The model for a counter, from roots that map a function to its start value or to `None`."""
        counter = self._cycle.counters[number]
        found = self._cycle.explorer.relaxation(
            View(counter.holders, sign),
            [Root(self._procedures[line], start) for line, start in roots.items()],
        )
        if found is None:
            return None
        own = {node: arm for node, (arm, line) in self._marks.items() if line is None}
        return Relaxed(
            f"the model of {found.counter} from {roots}",
            found.model,
            found.sign,
            found.shift,
            self.counters[number],
            {line: found.extreme(each) for line, each in self._procedures.items()},
            {state: arm for node, arm in own.items() for state in found.places.get((node, None), ())},
            {state: each.span.line for each, states in found.entries.items() for state in states},
            {each.span.line: end for each, end in found.ends.items()},
            self._reached(found),
        )
