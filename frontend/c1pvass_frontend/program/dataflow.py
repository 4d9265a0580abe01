"""Where values flow in a program, without regard to the order of its instructions."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.control import Region, controlled_by_branches
from c1pvass_frontend.program.expressions import (
    Binary,
    Compare,
    Const,
    Expr,
    Opaque,
    Variable,
    in_order,
    operands,
    reads,
)
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Loop
from c1pvass_frontend.program.program import Procedure, Program


class Flow(NamedTuple):
    """A value that goes into a variable: by assignment, as an argument, or as a result."""

    node: int
    target: Variable
    value: Expr
    control: frozenset[Variable] = frozenset()


class Dataflow:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.flows = list(self._flows())
        self._computed = self._edges(lambda flow: operands(flow.value))

    def _flows(self) -> Iterator[Flow]:
        for node, instruction in enumerate(self.program.code):
            if isinstance(instruction, Assign):
                yield Flow(node, instruction.target, instruction.value, instruction.control)
            elif isinstance(instruction, Call):
                yield Flow(node, instruction.result, self.program.procedures[instruction.callee].result)
                for argument in instruction.arguments:
                    yield Flow(node, argument.parameter, argument.value)

    def _edges(self, sources: Callable[[Flow], Iterable[Variable]]) -> dict[Variable, list[Variable]]:
        edges: dict[Variable, list[Variable]] = {variable: [] for variable in self.program.variables}
        for flow in self.flows:
            for source in sources(flow):
                edges[source].append(flow.target)
        return edges

    @cached_property
    def _influenced(self) -> dict[Variable, list[Variable]]:
        return self._edges(lambda flow: reads(flow.value) | flow.control)

    @cached_property
    def _used(self) -> dict[Variable, list[Variable]]:
        return self._edges(lambda flow: reads(flow.value))

    def influenced_by(self, variables: Iterable[Variable]) -> frozenset[Variable]:
        """The variables, and all whose values may depend on them in any way."""
        return frozenset(graphs.reachable(variables, self._influenced.__getitem__))

    def made_from(self, variables: Iterable[Variable]) -> frozenset[Variable]:
        """The variables, and all that their values go into, also through opaque operations."""
        return frozenset(graphs.reachable(variables, self._used.__getitem__))

    def computed_from(self, variables: Iterable[Variable]) -> frozenset[Variable]:
        """The variables, and all that are worked out from them by arithmetic."""
        return frozenset(graphs.reachable(variables, self._computed.__getitem__))

    def needed_for(self, variables: Iterable[Variable]) -> frozenset[Variable]:
        """The variables, and all that they are worked out from."""
        return frozenset(graphs.reachable(variables, self._operands.__getitem__))

    @cached_property
    def handed_on(self) -> frozenset[Variable]:
        """The variables that go, in some form, into an argument of a recursive call."""
        calls = (call for _, call in self.program.find(Call, *self.program.cycle))
        passed = reads(*(each.value for call in calls for each in call.arguments))
        return frozenset(graphs.reachable(passed, _reversed(self._used).__getitem__))

    def stems_of(self, variables: Iterable[Variable]) -> frozenset[Variable]:
        """The variables, and all that they are copies of or some steps away from."""
        return frozenset(graphs.reachable(variables, self._stems.__getitem__))

    @cached_property
    def _stems(self) -> dict[Variable, list[Variable]]:
        return _reversed(self._edges(lambda flow: filter(None, [stem(flow.value)])))

    @cached_property
    def _operands(self) -> dict[Variable, list[Variable]]:
        return _reversed(self._computed)

    @cached_property
    def _links(self) -> dict[Variable, list[Variable]]:
        """Pairs of which one is a copy of the other, or a step away from it."""
        links: dict[Variable, list[Variable]] = {variable: [] for variable in self.program.variables}
        for flow in self.flows:
            source = stem(flow.value)
            if source and False not in (
                self.program.facts[each].is_integer for each in (source, flow.target)
            ):
                links[source].append(flow.target)
                links[flow.target].append(source)
        return links

    def relatives(self, variable: Variable) -> list[Variable]:
        """The variables that hold the same counter at one time or another, nearest first. Results aside."""
        results = self._results
        return list(
            graphs.reachable(
                [variable], lambda each: (other for other in self._links[each] if other not in results)
            )
        )

    @cached_property
    def _results(self) -> set[Variable]:
        """With the temporaries that go nowhere else, as in `return size if done else count`."""
        found = {procedure.result for procedure in self.program.procedures}
        for flow in reversed(self.flows):
            source = flow.value
            if (
                isinstance(source, Variable)
                and source.kind == "temporary"
                and found.issuperset(self._computed[source])
            ):
                found.add(source)
        return found

    @cached_property
    def integers(self) -> frozenset[Variable]:
        """The variables that are used as integers, copied to or from one, or compared with one by size."""
        facts = self.program.facts
        seeds = [variable for variable in self.program.variables if facts[variable].is_integer]
        given_integers = {flow.target for flow in self.flows if _is_integer(flow.value)}
        peers: dict[Variable, list[Variable]] = {}
        for _, branch in self.program.find(Branch):
            if isinstance(branch.condition, Compare) and branch.condition.symbol != "is":
                compared = [
                    each
                    for each in in_order(operands(branch.condition))
                    if facts[each].is_integer is not False
                ]
                for each in compared:
                    peers.setdefault(each, []).extend(compared)
                if any(map(_is_integer, (branch.condition.left, branch.condition.right))):
                    seeds += compared
                elif branch.condition.symbol != "==":
                    seeds += [
                        each
                        for each in compared
                        if each in given_integers or _is_integer(facts[each].initial)
                    ]
        return frozenset(graphs.reachable(seeds, lambda each: (*self._links[each], *peers.get(each, ()))))

    @cached_property
    def whole(self) -> frozenset[Variable]:
        """The integers that are declared or started as such, or that arithmetic steps. One that is only
        compared with numbers may be a float, for which `0 < x < 1` can hold.
        """
        facts = self.program.facts
        tested = (getattr(each.condition, "left", each.condition) for _, each in self.program.find(Branch))
        stepped = (
            each for each in (*tested, *(flow.value for flow in self.flows)) if isinstance(each, Binary)
        )
        operated = self.stems_of(operands(*(each for each in stepped if each.symbol not in ("/", "*", "**"))))
        return frozenset(
            each
            for each in self.integers
            if facts[each].is_integer is not False
            if each in operated
            or each.kind == "length"
            or facts[each].is_annotated
            or _is_integer(facts[each].initial)
        )

    @cached_property
    def shared(self) -> frozenset[Variable]:
        """The variables that a call of the cycle may change for its caller."""
        return frozenset[Variable]().union(*(self.written[each] for each in self.program.cycle))

    @cached_property
    def shared_integers(self) -> frozenset[Variable]:
        return self.integers & self.shared

    @cached_property
    def knowable(self) -> frozenset[Variable]:
        """The variables whose value can ever be anything but unknown."""
        facts = self.program.facts
        seeds = [
            flow.target
            for flow in self.flows
            if not isinstance(flow.value, Opaque) and not operands(flow.value)
        ]
        seeds += [
            each for each in self.program.variables if facts[each].initial or each.kind in ("memo", "hunch")
        ]
        seeds += [procedure.error for procedure in self.program.procedures]
        return self.computed_from([*seeds, *self.integers])

    def is_knowable(self, expression: Expr) -> bool:
        if isinstance(expression, Binary | Compare):
            return self.is_knowable(expression.left) and self.is_knowable(expression.right)
        return not isinstance(expression, Opaque) and operands(expression) <= self.knowable

    @cached_property
    def steering(self) -> frozenset[Variable]:
        """The knowable variables that decide, directly or not, which calls are made and how they end."""
        branches = self.deciding(frozenset())
        memos = [branch.memo for branch in branches if branch.memo and branch.memo.kind == "memo"]
        errors = [procedure.error for procedure in self.program.procedures]
        tested = operands(*(branch.condition for branch in branches))
        return self.needed_for([*tested, *memos, *errors]) & self.knowable

    def deciding(self, wanted: frozenset[Variable]) -> list[Branch]:
        """The branches that decide which calls are made, how they end, or what is in `wanted`."""
        found: list[Branch] = []
        relevant, others = self.needed_for(wanted), dict(self._regions)
        while nodes := [
            node for node, region in others.items() if region.is_eventful or region.assigns & relevant
        ]:
            for node in nodes:
                del others[node]
                found.append(self.program.at(Branch, node))
            relevant |= self.needed_for(operands(*(branch.condition for branch in found))) & self.knowable
        return found

    @cached_property
    def _regions(self) -> dict[int, Region]:
        return dict(controlled_by_branches(self.program))

    @cached_property
    def assigned(self) -> frozenset[Variable]:
        return frozenset(
            each.target for _, each in self.program.find(Assign) if each.value is not each.target
        )

    @cached_property
    def replaced(self) -> frozenset[Variable]:
        """Those that are assigned other than to fill in a default, as `options = options or {}` does."""

        def fills_in(assignment: Assign) -> bool:
            values = self.sources(assignment.value)
            fresh = [each for each in values if each is not assignment.target]
            is_optional = len(fresh) < len(values) or assignment.control == {assignment.target}
            return is_optional and self.assigned.isdisjoint(reads(*fresh))

        return frozenset(each.target for _, each in self.program.find(Assign) if not fills_in(each))

    def sources(self, value: Expr) -> list[Expr]:
        """What a temporary is assigned. Anything else stands for itself."""
        return self._temporaries.get(value, [value]) if isinstance(value, Variable) else [value]

    @cached_property
    def _temporaries(self) -> dict[Variable, list[Expr]]:
        found: dict[Variable, list[Expr]] = {}
        for _, each in self.program.find(Assign):
            if each.target.kind == "temporary":
                found.setdefault(each.target, []).append(each.value)
        return found

    @cached_property
    def exposed(self) -> tuple[Variable, ...]:
        """The variables that an opaque call may write."""
        return tuple(each for each in self.program.variables if self.program.facts[each].outside_writes)

    @cached_property
    def written(self) -> dict[Procedure, frozenset[Variable]]:
        """For each procedure, the variables of others that a call of it may change."""
        program = self.program
        found = {}
        for procedure in program.procedures:
            own = {
                each.target for _, each in program.find(Assign, procedure) if each.value is not each.target
            }
            if any(effect.kind == "call" for _, effect in program.find(Effect, procedure)):
                own.update(self.exposed)
            found[procedure] = frozenset(each for each in own if each.owner != procedure.number)
        pending = list(program.procedures)
        while pending:
            callee = pending.pop()
            for caller in self.callers[callee]:
                more = {each for each in found[callee] if each.owner != caller.number} - found[caller]
                if more:
                    found[caller] |= more
                    pending.append(caller)
        return found

    @cached_property
    def callers(self) -> dict[Procedure, list[Procedure]]:
        found: dict[Procedure, list[Procedure]] = {procedure: [] for procedure in self.program.procedures}
        for procedure in self.program.procedures:
            for _, call in self.program.find(Call, procedure):
                found[self.program.procedures[call.callee]].append(procedure)
        return found

    @cached_property
    def joins(self) -> set[int]:
        """The nodes where paths meet."""
        meetings = {node for node, sources in enumerate(self.program.predecessors) if len(sources) > 1}
        return meetings.union(node for node, _ in self.program.find(Loop))

    def incoming(self, call: Call, variable: Variable) -> Expr:
        """The value that a variable has as the callee starts, in the caller's terms."""
        if variable.owner == call.callee:
            return next((each.value for each in call.arguments if each.parameter is variable), Opaque())
        return Opaque(frozenset([variable])) if self.hides(call, variable) else variable

    def hides(self, call: Call, variable: Variable) -> bool:
        """Whether the callee sees another object's variable, or sees it at another time."""
        if variable.kind == "attribute" and variable.name.partition(".")[0] not in call.same_objects:
            return True
        return call.manner != "direct" and self.program.facts[variable].is_rebound


def _reversed(edges: dict[Variable, list[Variable]]) -> dict[Variable, list[Variable]]:
    sources: dict[Variable, list[Variable]] = {variable: [] for variable in edges}
    for source, targets in edges.items():
        for target in targets:
            sources[target].append(source)
    return sources


def stem(value: Expr) -> Variable | None:
    """The variable that a value is a step away from: `n` for `n`, `n - 1`, `(n + 1) // 2` and `n - cost`."""
    while isinstance(value, Binary):
        value = value.right if isinstance(value.left, Const) else value.left
    return value if isinstance(value, Variable) else None


def _is_integer(value: Expr | None) -> bool:
    return isinstance(value, Const) and type(value.value) is int
