"""The calls that stand in the way of a proof: those that a cycle's program leaves out, and that may lead back
into the cycle or write what it counts in.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.calls import meddling, surroundings
from c1pvass_frontend.calls.descent import Descent, Walked
from c1pvass_frontend.calls.hubs import Hub, Lead
from c1pvass_frontend.calls.leads import Step
from c1pvass_frontend.calls.meanings import Function
from c1pvass_frontend.calls.reach import Reach
from c1pvass_frontend.calls.results import decorated, decorators_of
from c1pvass_frontend.calls.writers import Shared, writers_in
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import last_name
from c1pvass_frontend.span import Span

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_MOST_DOUBTS = 5
_LONGEST_QUOTE = 50


class Doubt(NamedTuple):
    span: Span
    message: str


@dataclass
class Account:
    """What a program holds of the code that it was made from."""

    followed: set[tuple[Span, Scope]] = field(default_factory=set)
    """The calls that it makes or has spliced in, each with its callee."""
    helpers: dict[Scope, None] = field(default_factory=dict)
    """The functions whose calls it holds, besides its own."""
    shared: dict[Shared, set[Span]] = field(default_factory=dict)
    """The shared variables that it counts in, each with the calls that it knows to write it."""


class Opening(NamedTuple):
    """A place in a program from which something may run that the program leaves out."""

    scope: Scope
    step: Step
    lead: Lead
    guesses: int


class Outlook:
    """What the calls that a program leaves out may lead to."""

    def __init__(
        self,
        graph: "CallGraph",
        reach: Reach,
        roots: Iterable[Scope],
        cycle: Collection[Scope],
        account: Account,
    ) -> None:
        self._graph, self._reach, self._cycle = graph, reach, cycle
        self._roots = dict.fromkeys(roots)
        self._followed: dict[Span | None, set[Scope]] = {}
        for span, callee in account.followed:
            self._followed.setdefault(span, set()).add(callee)
        self._followed_lines = {span.line for span, _ in account.followed}

    @cached_property
    def openings(self) -> list[Opening]:
        guesses = self._reach.guesses
        return [
            Opening(scope, step, each, guesses(None, lead) + (each is not lead and guesses(lead, each)))
            for scope in self._roots
            for step in self._graph.leads(scope)
            for lead in [step.lead]
            for each in self._unfollowed(scope, step.node, lead)
        ]

    def _unfollowed(self, scope: Scope, node: Any, lead: Lead) -> list[Lead]:
        span = scope.module.source.span(node) if node.lineno in self._followed_lines else None
        followed = self._followed.get(span, ())
        if not followed or not isinstance(lead, Hub):
            return [] if lead in followed else [lead]
        if lead.kind == "preset":
            return [] if lead.scope in followed else [lead]
        return [each for each, _ in self._reach.successors(lead) if each not in followed]

    @cached_property
    def _predecessors(self) -> dict[Lead, list[tuple[Lead, int]]]:
        starts = {each.lead: each.guesses for each in sorted(self.openings, key=lambda each: -each.guesses)}
        return self._reach.predecessors(starts, self._cycle)

    def functions(self) -> list[Scope]:
        """All that may run, outside the cycle."""
        return [each for each in self._predecessors if isinstance(each, Scope) and each not in self._cycle]

    def open_names(self) -> set[str] | None:
        """The names under which another file could add to what may run; `None` if it could under any."""
        hubs = [each for each in self._predecessors if isinstance(each, Hub)]
        is_direct = {each.lead for each in self.openings}
        if any(
            each.kind == "parameter" or (each.kind in ("value", "import") and each in is_direct)
            for each in hubs
        ):
            return None
        names = {each.scope.name for each in hubs if each.scope and each.scope.is_class}
        names |= {each.attribute for each in hubs if each.attribute}
        texts = (getattr(each.name, "prefix", each.name) for each in hubs if not each.scope)
        return names | {each for each in texts if isinstance(each, str) and each and not each.endswith("__")}

    def met(self, functions: Iterable[Scope]) -> list[Scope]:
        """Those of some functions that may run, themselves or as copies."""
        nodes = {each.node for each in functions}
        return (
            [each for each in self._predecessors if isinstance(each, Scope) and each.node in nodes]
            if nodes
            else []
        )

    def leading_to(
        self, goals: Iterable[Scope], walked: Walked | None = None
    ) -> Iterator[tuple[Scope, Any, Scope]]:
        """Each place from which one of the goals may be reached, with the nearest goal. If the goals are a
        cycle that has `walked` some data, a way back with a part of that does not count.
        """
        most = self._reach.most_guesses
        met = dict.fromkeys(list[Lead](self.met(goals)), 0)
        if not met:
            return
        above = graphs.cheapest(met, self._predecessors.__getitem__, most)
        found = [
            each
            for each in self.openings
            if each.lead in above and each.guesses + above[each.lead][0] <= most
        ]
        if walked and found and walked.holders.keys() >= met.keys():
            ahead = {lead: cost for lead, (cost, _) in above.items()}
            harmful = set(Descent(self._graph, self._reach, walked, ahead).harmful(found))
            found = [each for each in found if (each.scope, each.step) in harmful]
        for scope, step, lead, _ in found:
            while nearer := above[lead][1]:
                lead = nearer
            assert isinstance(lead, Scope)
            yield scope, step.node, lead

    def meddlers(self, cycle: Sequence[Scope], account: Account) -> Iterator[meddling.Meddling]:
        graph, reach = self._graph, self._reach
        for shared in account.shared:
            others = [each for each in self.writers(shared) if each not in account.helpers]
            others += meddling.consumers(graph, cycle, shared.name) if shared.is_attribute else []
            yield from meddling.interruptions(cycle, shared.name, others)
            yield from meddling.late_imports(graph, cycle, shared.name, others)
            if shared.owner.is_class:
                heirs = [*reach.heirs(shared.owner), *reach.possible_heirs(shared.owner)]
                yield from meddling.computed_counters(cycle, shared, heirs)
        makers = [each.parent for each in cycle if each.parent and each.parent.is_function]
        yield from meddling.fresh_closures(graph, cycle, [*account.helpers, *self.met(makers)])
        yield from meddling.rebound_constants(self._roots, reach.modules)
        yield from meddling.growing_inputs(graph, cycle)
        yield from meddling.linked_inputs(graph, cycle)
        yield from meddling.wrapped_methods(graph, cycle)

    def writers(self, shared: Shared) -> list[Scope]:
        """The functions outside the cycle that may change a variable."""
        family = self._reach.family(shared.owner) if shared.owner.is_class else []
        found = (
            each
            for module in self._reach.modules
            for each in writers_in(self._graph.names, module, shared, family)
        )
        return [each for each in found if each not in self._cycle]


def modules_of(graph: "CallGraph", functions: Iterable[Scope]) -> list[Module]:
    """The files of some functions and of their classes' bases."""
    found = {graph.home: None}
    for function in functions:
        cls = function.method.cls if function.method else None
        found |= dict.fromkeys(
            each.module for each in (function, *(graph.names.classes.lineage(cls) if cls else ()))
        )
    return list(found)


def ways_back(graph: "CallGraph", cycle: Sequence[Scope], walked: Walked | None) -> tuple[Doubt, ...]:
    """The cycle must have been lowered. Other files are read only if its own give no doubt.

    A way back with a part of the `walked` data shows that the cycle's namesakes belong to it. So all of
    them are read, and a call of one is no guess.
    """
    account, project = graph.accounts.get(cycle[0]) or Account(), graph.project
    own, roots = modules_of(graph, (*cycle, *account.helpers)), (*cycle, *account.helpers)
    awaited = {each.stored_name for each in cycle if walked and each.is_method}
    near = Outlook(graph, graph.reach(own, (), awaited), roots, set(cycle), account)
    found = [*_unknown_decorators(graph, cycle), *_doubts(near, cycle, account, walked)]
    if not found:
        namesakes = project.defining(awaited)
        if namesakes is None:
            return ways_back(graph, cycle, None)
        counted = [each.name for each in account.shared]
        wider = graph.small_project or surroundings.searched(project, cycle, own, counted, near.open_names())
        if not {*wider, *namesakes} <= set(own):
            reach = graph.reach(own, [*wider, *namesakes], awaited)
            found += _doubts(Outlook(graph, reach, roots, set(cycle), account), cycle, account, walked)
    first = {doubt.span: doubt for doubt in reversed(found)}
    return tuple(sorted(first.values())[:_MOST_DOUBTS])


def _unknown_decorators(graph: "CallGraph", cycle: Sequence[Scope]) -> Iterator[Doubt]:
    for function in cycle:
        if any(type(each) is Function and each.is_veiled for each in decorated(graph.names, function)):
            decorator = decorators_of(function)[-1]
            yield _doubt(function, decorator, f"may call {function.title}() with other arguments")


def _doubts(
    outlook: Outlook, cycle: Sequence[Scope], account: Account, walked: Walked | None
) -> Iterator[Doubt]:
    for scope, node, goal in outlook.leading_to(cycle, walked):
        yield _doubt(scope, node, f"may call {(goal.wraps or goal).title}() again")
    for shared, known in account.shared.items():
        for scope, node, goal in outlook.leading_to(outlook.writers(shared)):
            if scope.module.source.span(node) not in known:
                yield _doubt(scope, node, f"may change {shared.name} through {goal.qualified_name}()")
    yield from (_doubt(*each) for each in outlook.meddlers(cycle, account))
    spliced = {span for span, callee in account.followed if callee in account.helpers}
    for scope, (node, *_), lead, _ in outlook.openings:
        if isinstance(lead, Scope) and _is_rival(node, lead) and scope.module.source.span(node) in spliced:
            yield _doubt(scope, node, f"may run {lead.qualified_name}() instead")


def _is_rival(node: Any, function: Scope) -> bool:
    return function.is_method and function.name == last_name(getattr(node, "func", node))


def _doubt(scope: Scope, node: Any, what: str) -> Doubt:
    source = scope.module.source
    span = source.span(node)
    text = " ".join(source.excerpt(span).split())
    return Doubt(
        span, f"`{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + '...'}` {what}"
    )
