"""A call cycle and its callers, as procedures over one shared list of instructions."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Const, Opaque, Variable
from c1pvass_frontend.program.instructions import Instruction, successors
from c1pvass_frontend.span import Span

Kind = TypeVar("Kind", bound=Instruction)


@dataclass(frozen=True)
class Bounds:
    """A declared range, ends included. `None` is no bound."""

    lowest: int | None = None
    highest: int | None = None

    members: tuple[int, ...] = ()
    """The values that a `Literal` lists."""

    def __contains__(self, value: int) -> bool:
        is_high_enough = self.lowest is None or self.lowest <= value
        is_low_enough = self.highest is None or value <= self.highest
        return is_high_enough and is_low_enough and (not self.members or value in self.members)


@dataclass(frozen=True)
class Facts:
    """What the source says about a variable, beyond the instructions."""

    is_integer: bool | None = None
    """`None` where nothing in its use tells."""
    is_annotated: bool = False
    """It is declared to be an integer. Otherwise a caller might mean it for a float."""
    is_optional: bool = False
    """Its annotation allows `None`."""
    initial: Const | None = None
    """A parameter's default, or the one value that a shared variable is set up with."""
    is_free: bool = False
    """A shared variable that is set up with whatever a public caller passes."""
    is_lent: bool = False
    """A public attribute of an object that the cycle hands to other code."""
    is_rebound: bool = False
    outside_writes: tuple[Const | Opaque, ...] = ()
    """What an opaque call may leave in it."""
    declared: Bounds = Bounds()
    is_index: bool = False


@dataclass(frozen=True, eq=False)
class Procedure:
    number: int
    name: str
    qualified_name: str
    span: Span
    nodes: range
    parameters: tuple[Variable, ...]
    result: Variable
    error: Variable
    in_cycle: bool
    is_public: bool
    """Anyone may call it, and no unknown decorator chooses its arguments."""
    is_open: bool
    """It may have callers that are not in the program."""
    is_cached: bool
    is_overridable: bool
    """A public method of a class that is meant to be subclassed."""
    adopted: tuple[Variable, ...] = ()
    """Those of its parameters that really lie in its `*args` and `**kwargs`."""
    is_method: bool = False
    is_wrapper: bool = False
    """A decorator has put it around another."""
    admits_text: bool = False
    """It may take a string for a container."""
    meets_made_items: bool = False
    """Its file has a class whose items are no parts of it."""

    @property
    def title(self) -> str:
        """Its name, after that of its class if it is a method."""
        *outer, _ = self.qualified_name.split(".")
        return f"{outer[-1]}.{self.name}" if outer and self.is_method else self.name

    @property
    def entry(self) -> int:
        return self.nodes.start

    def __repr__(self) -> str:
        return self.qualified_name


@dataclass(frozen=True)
class SideCall:
    """A call that is not followed, and leads into another of the file's cycles."""

    span: Span
    caller: int
    cycle: int
    reads: frozenset[Variable]
    given: Mapping[str, frozenset[Variable]]
    """If it calls a member of that cycle: what the argument for each of its parameters reads."""


@dataclass(frozen=True, eq=False)
class Program:
    procedures: tuple[Procedure, ...]
    code: tuple[Instruction, ...]
    variables: tuple[Variable, ...]
    facts: Mapping[Variable, Facts]
    is_caught: bool
    """A caller catches some particular exception from the cycle."""
    consumes_input: bool
    """The cycle changes an argument or an attribute in place, so the same call again may be progress."""
    side_calls: tuple[SideCall, ...]
    inlined_at: Mapping[int, Span]
    """For a node that comes from a helper, the call of the helper."""
    is_abridged: bool = False
    """A helper that bears on a counter was left out, for want of room."""

    @cached_property
    def cycle(self) -> list[Procedure]:
        return [procedure for procedure in self.procedures if procedure.in_cycle]

    def find(self, kind: type[Kind], *procedures: Procedure) -> Iterator[tuple[int, Kind]]:
        """The instructions of one kind, with their nodes: in these procedures, or else in all."""
        return chain.from_iterable(
            [self._by_kind[each.number][kind] for each in procedures or self.procedures]
        )

    @cached_property
    def _by_kind(self) -> list[dict[type, list[Any]]]:
        found: list[dict[type, list[Any]]] = [defaultdict(list) for _ in self.procedures]
        for procedure, kinds in zip(self.procedures, found, strict=True):
            for node in procedure.nodes:
                kinds[type(self.code[node])].append((node, self.code[node]))
        return found

    def at(self, kind: type[Kind], node: int) -> Kind:
        instruction = self.code[node]
        assert isinstance(instruction, kind)
        return instruction

    def procedure_at(self, node: int) -> Procedure:
        return next(procedure for procedure in self.procedures if node in procedure.nodes)

    def onward(self, *firsts: int) -> Collection[int]:
        """These nodes, and all that can run after them in the same call."""
        return graphs.reachable(firsts, self.successors.__getitem__)

    def before(self, goal: int) -> Collection[int]:
        """The nodes that can run before `goal` in the same call."""
        return graphs.reachable(self.predecessors[goal], self.predecessors.__getitem__)

    @cached_property
    def successors(self) -> list[tuple[int, ...]]:
        return list(map(successors, self.code))

    @cached_property
    def predecessors(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.code]
        for node, following in enumerate(self.successors):
            for successor in following:
                found[successor].append(node)
        return found

    @cached_property
    def revisited(self) -> set[int]:
        """The nodes that an edge leads back to."""
        return {each for node, following in enumerate(self.successors) for each in following if each <= node}

    def sees(self, procedure: Procedure, variable: Variable) -> bool:
        """Whether the variable has a value as the procedure starts: a parameter, or one from outside."""
        if variable.owner is None or variable in procedure.parameters:
            return True
        owner = self.procedures[variable.owner]
        return variable.kind in ("name", "length") and procedure.qualified_name.startswith(f"{owner}.")

    def visible(self, procedure: Procedure) -> list[Variable]:
        """The variables that it `sees`."""
        name = procedure.qualified_name
        outer = (self._owned.get(name[:end], ()) for end, letter in enumerate(name) if letter == ".")
        seen = (each for owned in outer for each in owned if self.sees(procedure, each))
        return [*procedure.parameters, *self._owned.get(None, ()), *seen]

    @cached_property
    def _owned(self) -> dict[str | None, list[Variable]]:
        found: dict[str | None, list[Variable]] = {}
        for variable in self.variables:
            owner = None if variable.owner is None else self.procedures[variable.owner].qualified_name
            found.setdefault(owner, []).append(variable)
        return found

    def place(self, node: int) -> Span:
        """Where a node stands in its own procedure's source."""
        return self.inlined_at.get(node, self.code[node].span)
