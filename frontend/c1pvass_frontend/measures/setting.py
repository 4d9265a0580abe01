"""What the walks of one cycle share: which variables they follow, and the trends that they assume."""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.prover import Prover
from c1pvass_frontend.measures.terms import Terms
from c1pvass_frontend.program.dataflow import Dataflow, stem
from c1pvass_frontend.program.expressions import Binary, Form, Opaque, Variable, bases, in_order
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, Repeat
from c1pvass_frontend.program.linear import Symbolic
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure


class Trend(NamedTuple):
    may_rise: bool
    may_fall: bool


SAME, ANYTHING = Trend(False, False), Trend(True, True)


class Setting:
    def __init__(self, flow: Dataflow, is_hopeful: bool = False) -> None:
        """A hopeful walk suggests and never proves: calls and loops restore shared counters, nothing fails
        without cause, and a condition that is tested twice goes the same way.
        """
        program = flow.program
        self.flow, self.is_hopeful = flow, is_hopeful
        followed = _followed(flow, is_hopeful)
        self.live = Liveness(
            flow, followed, frozenset(each for each in followed if each.kind != "temporary"), bases
        )
        effects = [each for _, each in program.find(Effect, *program.cycle)]
        spoilt = [
            each for each in flow.exposed if each in followed and any(call.spoils(each) for call in effects)
        ]
        self.exposed = [] if is_hopeful else spoilt
        self.terms = Terms(flow, self.exposed)
        self.prover = Prover(self.terms)
        self.loop_ends = {each.next: node for node, each in program.find(Repeat)}
        is_handled = any(not isinstance(program.code[call.on_error], Exit) for _, call in program.find(Call))
        self.watches_faults = is_handled and any(map(self.shared, program.cycle))
        self.is_settled = self.has_merged_counters = False
        self._spoilt: dict[int, dict[Variable, Symbolic]] = {}
        self._trends: dict[Hashable, dict[Variable, Trend]] = {"return": {}, "raise": {}}

    @cached_property
    def counting(self) -> frozenset[Variable]:
        """The integers that are stepped, with what they are worked out from and what is worked out from
        them.
        """
        flow = self.flow
        stepped = (stem(each.value) for each in flow.flows if type(each.value) is Binary)
        return flow.computed_from(flow.needed_for(filter(None, stepped))) & flow.integers

    def spoilt_by(self, node: int, in_cycle: bool) -> dict[Variable, Symbolic]:
        """The variables that an effect may write, each with its new value."""
        if node not in self._spoilt:
            effect = self.flow.program.at(Effect, node)
            exposed = filter(effect.spoils, self.exposed if in_cycle else self.flow.exposed)
            self._spoilt[node] = {each: self.terms.unknown((node, each)) for each in exposed}
        return self._spoilt[node]

    def inputs(self, procedure: Procedure, loop: range | None) -> tuple[Variable, ...]:
        return self.live.at[loop.start] if loop else self.live.inputs[procedure]

    def shared(self, procedure: Procedure) -> list[Variable]:
        """The integers of others that a call of it may change."""
        return [each for each in self.live.outputs[procedure] if each in self.flow.integers]

    def across_call(self, call: Call, is_normal: bool) -> dict[Variable, Trend]:
        callee = self.flow.program.procedures[call.callee]
        known = self._trends["return" if is_normal else "raise"]
        shared = self.shared(callee) if callee.in_cycle else ()
        checked = (each for each in shared if self.is_hopeful or not self.flow.hides(call, each))
        trends = {each: known.get(each, SAME) for each in checked}
        return dict.fromkeys(self.live.outputs[callee], ANYTHING) | trends

    def across_loop(self, head: int) -> dict[Variable, Trend]:
        """Guessing that an opaque assignment changes its target spares a walk."""
        if head not in self._trends:
            code = self.flow.program.code[head : self.loop_ends[head]]
            changed = (
                each.target for each in code if isinstance(each, Assign) and type(each.value) is Opaque
            )
            self._trends[head] = {each: ANYTHING for each in changed if each in self.live.at[head]}
        return self._trends[head]

    def admit(self, place: Hashable, variable: Variable, seen: Trend) -> None:
        """Weaken a trend so that it covers what a walk has seen."""
        old = self._trends[place].get(variable, SAME)
        new = Trend(old.may_rise or seen.may_rise, old.may_fall or seen.may_fall)
        is_hoped_for = self.is_hopeful and (isinstance(place, str) or variable in self.flow.shared_integers)
        if new != old and not is_hoped_for:
            self._trends[place][variable], self.is_settled = new, False

    def is_restored(self, variable: Variable) -> bool:
        """Whether every call of the cycle is proved to return with the variable as it found it."""
        return variable not in self._trends["return"] and variable not in self.exposed


def _followed(flow: Dataflow, with_memos: bool) -> frozenset[Variable]:
    """Whatever goes into a test, a call or a container, and the shared integers."""
    program = flow.program
    found = [each for procedure in program.procedures for each in (*procedure.parameters, procedure.error)]
    for each in program.code:
        if type(each) is Branch:
            found += bases(each.condition)
            found += [each.memo] if each.memo and with_memos else []
        elif type(each) is Mark and isinstance(each.subject, Form):
            found += bases(*each.subject.parts)
    sources: dict[Variable, list[Variable]] = {}
    for step in flow.flows:
        sources.setdefault(step.target, []).extend(bases(step.value))
    return frozenset(
        graphs.reachable([*found, *in_order(flow.shared_integers)], lambda each: sources.get(each, ()))
    )
