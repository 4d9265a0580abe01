"""What a call of a function does, with all that it surely or likely calls: worked out once, bottom-up.

def _enter(self):                  steps .depth, writes own .depth
    self.depth += 1
def _guard(self):                  the same, and: tests .depth, raises
    self._enter()
    if self.depth > 9:
        raise ValueError
"""

import ast
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.meanings import Instance
from c1pvass_frontend.calls.natures import is_made_in, library_name, nature_of, resized
from c1pvass_frontend.calls.sites import Site
from c1pvass_frontend.index.annotations import words
from c1pvass_frontend.index.decorators import EXITS, external_name
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import is_own_object, keys, last_name, literal_type, terms

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

Verb = Literal[
    "reads", "writes own", "writes", "empties", "steps", "tests", "sets flag", "tests flag", "indexes by",
    "enters", "raises", "waits", "asks", "clocks", "consumes", "operation", "message", "change", "call",
]  # fmt: skip
_ABOUT_NUMBERS = ("clocks", "steps", "tests", "sets flag", "tests flag", "indexes by")


class Deed(NamedTuple):
    """`key` is `.name` for an attribute, and else names a variable of `owner`.

    A function `writes own` attributes on `self`, `empties` a container by taking from it, and `enters` the
    cycle that `owner` is in. It `clocks` if the time decides what it raises or returns. The last four verbs
    are the natures of its calls of outside code.
    """

    verb: Verb
    key: str = ""
    owner: Scope | None = None


Summary = frozenset[Deed]
Relation = Literal["same", "new", "other"]
"""What a callee's `self` is to its caller's."""


class Summaries:
    def __init__(self, graph: "CallGraph") -> None:
        self._graph = graph
        self._summaries: dict[Scope, Summary] = {}
        self._steering: dict[Scope, frozenset[str]] = {}
        self._stopping: dict[Scope, bool] = {}

    def of(self, function: Scope) -> Summary:
        if function not in self._summaries:
            self._work_out(function)
        return self._summaries[function]

    def _work_out(self, start: Scope) -> None:
        known = self._summaries
        calls: dict[Scope, list[Site]] = {}

        def callees(scope: Scope) -> Iterator[Scope]:
            calls[scope] = self._followed(scope)
            return (each.callee for each in calls[scope] if each.callee not in known)

        found = {scope: set(self._own(scope)) for scope in graphs.reachable([start], callees)}
        callers: dict[Scope, list[Site]] = {}
        for site in (each for sites in calls.values() for each in sites):
            if site.callee in known:
                found[site.caller].update(_passed_up(site, known[site.callee]))
            else:
                callers.setdefault(site.callee, []).append(site)
        news = {scope: set(deeds) for scope, deeds in found.items()}
        while news:
            scope, deeds = news.popitem()
            for site in callers.get(scope, ()):
                if new := _passed_up(site, deeds) - found[site.caller]:
                    found[site.caller] |= new
                    news.setdefault(site.caller, set()).update(new)
        known.update({scope: frozenset(deeds) for scope, deeds in found.items()})

    def _followed(self, scope: Scope) -> list[Site]:
        """One for each callee and way to call it."""
        sites = self._graph.sites(scope)
        return list({(each.callee, _relation(each), each.is_certain): each for each in sites}.values())

    def _own(self, scope: Scope) -> Iterator[Deed]:
        if scope in self._graph.recursive:
            yield Deed("enters", owner=scope)
        if scope.raises or scope.asserts or _is_said_to_stop(scope):
            yield Deed("raises")
        yield from self._writes(scope)
        yield from self._numbers(scope)
        yield from self._outside_calls(scope)

    def _writes(self, scope: Scope) -> Iterator[Deed]:
        names = self._graph.names
        for name in scope.declared:
            owner = scope.owner(name)
            if owner and any(each.scope.node is scope.node for each in owner.bindings[name]):
                yield Deed("writes", name, owner)
        for node in scope.stores:
            if not is_made_in(names, scope, node.value):
                yield Deed("writes own" if is_own_object(scope, node.value) else "writes", f".{node.attr}")
                yield Deed("change")
        for _, container, removes in resized(names, scope):
            yield Deed("change")
            for key in keys(container) if removes else ():
                is_shared = key.startswith(".") or scope.owner(key) is not scope
                yield Deed("empties", key, scope.owner(key)) if is_shared else Deed("empties")

    def _numbers(self, scope: Scope) -> Iterator[Deed]:
        """What it does with attributes and outer variables that may be counters or flags."""
        usage = self._graph.usage(scope)
        if any(key in scope.positional or scope.owner(key) is not scope for key in usage.consumed):
            yield Deed("consumes")
        flags, stored = set(), {f".{each.attr}" for each in scope.stores} | scope.declared.keys()
        for key in stored:
            owner = scope.owner(key)
            bindings = owner.bindings[key] if owner else scope.module.stores.get(key[1:], ())
            own = [each for each in bindings if each.scope.node is scope.node]
            if any(literal_type(each.value) is bool for each in own):
                flags.add(key)
            if any(each.kind == "step" for each in own) and not owner:
                yield Deed("consumes")
        changing = scope.module.changing
        groups: dict[Verb, set[str]] = {
            "reads": changing & {*scope.mentioned, *(f".{each.attr}" for each in scope.attributes)},
            "steps": usage.counters & usage.stepped & (stored | (changing & terms(*scope.returns))),
            "tests": (usage.counters & usage.limited) | (usage.ordered - usage.others),
            "sets flag": flags,
            "tests flag": usage.limited - usage.others - usage.integers,
            "indexes by": usage.indexes,
        }
        for verb, group in groups.items():
            for key in group:
                if key.startswith("."):
                    yield Deed(verb, key)
                elif (owner := scope.owner(key)) not in (None, scope):
                    yield Deed(verb, key, owner)

    def _outside_calls(self, scope: Scope) -> Iterator[Deed]:
        names = self._graph.names
        resolved = {id(each.node) for each in self._graph.sites(scope) if each.is_certain}
        for call in (each for each in scope.calls if id(each) not in resolved):
            nature, name = nature_of(names, scope, call), library_name(names, scope, call.func) or ""
            yield Deed("raises" if nature == "exit" else nature)
            if nature == "call" and library.GIVING_UP.match(last_name(call.func) or ""):
                yield Deed("raises")
            if (name or last_name(call.func) or "").rpartition(".")[2] == "sleep":
                yield Deed("waits")
            elif name in library.PROMPTS or name.startswith(library.CHANCE):
                yield Deed("asks")
            elif last_name(call.func) in library.CLOCKS and (
                scope.raises or any(isinstance(each, ast.Compare) for each in scope.returns)
            ):
                yield Deed("clocks")

    def steering(self, function: Scope) -> frozenset[str]:
        """The parameters that it, or a function that it hands them to, tests or steps as numbers."""
        if function not in self._steering:
            self._steering[function] = frozenset()
            usage = self._graph.usage(function)
            found = (usage.counters | usage.ordered | usage.limited | usage.stepped) - usage.others
            found |= terms(*function.returns) - usage.others
            for site in self._graph.sites(function):
                if site.is_certain and not usage.inputs.isdisjoint(terms(*site.arguments) - usage.others):
                    for name in self.steering(site.callee):
                        found |= terms(*site.values_for(name) or ())
            own = {each.arg for each in function.parameters}
            self._steering[function] = frozenset(own & usage.with_sources(found))
        return self._steering[function]

    def never_returns(self, function: Scope) -> bool:
        if function not in self._stopping:
            self._stopping[function] = False
            node = function.node
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and not function.is_generator:
                stops = self._stops(function, node.body)
                self._stopping[function] = stops and ast.Return not in map(type, function.nodes)
        return self._stopping[function]

    def _stops(self, function: Scope, block: list[ast.stmt]) -> bool:
        match block[-1:]:
            case [ast.Raise()]:
                return True
            case [ast.If(body=body, orelse=[_, *_] as orelse)] if not isinstance(orelse[-1], ast.If):
                return self._stops(function, body) and self._stops(function, orelse)
            case [ast.Expr(value=ast.Call() as call)]:
                callees = [each for each in self._graph.sites(function) if each.node is call]
                ends = all(each.is_certain and self.never_returns(each.callee) for each in callees)
                return external_name(function, call.func) in EXITS or (bool(callees) and ends)
        return False


def _is_said_to_stop(function: Scope) -> bool:
    returns = getattr(function.node, "returns", None)
    return returns is not None and not words(returns).isdisjoint(("NoReturn", "Never"))


def _relation(site: Site) -> Relation:
    """A nested function has the `self` of the method around it."""
    if site.found.constructs and not site.callback:
        return "new"
    is_nested = not site.callee.is_method and not isinstance(site.target.receiver, Instance)
    is_explicit = not site.target.receiver and any(
        is_own_object(site.caller, each) for each in site.found.args[:1]
    )
    return "same" if site.target.is_on_self or is_nested or is_explicit else "other"


def seen_from_caller(relation: Relation, deeds: Iterable[Deed]) -> set[Deed]:
    found = set(deeds)
    if relation != "same":
        own = {each for each in found if each.verb == "writes own"}
        found -= own
        found |= {Deed("writes", each.key) for each in own if relation == "other"}
    return found


def _passed_up(site: Site, deeds: Iterable[Deed]) -> set[Deed]:
    """Only a sure call on the same object can count for its caller."""
    relation = _relation(site)
    found = seen_from_caller(relation, deeds)
    shares_self = relation == "same" or any(is_own_object(site.caller, each) for each in site.arguments)
    if not site.is_certain or not shares_self:
        found -= {
            each for each in found if each.verb in _ABOUT_NUMBERS and not (each.owner and site.is_certain)
        }
    return found
