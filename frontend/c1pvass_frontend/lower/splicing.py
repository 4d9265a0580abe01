"""Which helpers become part of their callers: those that have a say in what a cycle counts.

Their summaries tell, so it makes no difference how many helpers lie in between. Of the others, a program
holds only what they may write, and whether they return.
"""

from collections.abc import Sequence

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.calls.meanings import Function
from c1pvass_frontend.calls.summaries import Deed, Summary, Verb
from c1pvass_frontend.index.decorators import is_cached
from c1pvass_frontend.index.scopes import Scope

_Key = tuple[str, Scope | None]
_COUNTING: tuple[Verb, ...] = ("steps", "tests", "sets flag", "tests flag", "writes own", "writes")


class Splicing:
    def __init__(self, graph: CallGraph, cycle: Sequence[Scope]) -> None:
        self._graph = graph
        deeds = frozenset[Deed]().union(*map(graph.summaries.of, cycle))
        usages = [graph.usage(each) for each in cycle]
        own = {key for usage in usages for key in usage.limited}
        stored = {f".{name}" for function in cycle for name in function.module.stores}
        tested = {
            (key, owner)
            for key, owner in _keys(deeds, "tests")
            if key in (owner.variables if owner else stored)
        }
        cursors = {each for each in _keys(deeds, "indexes by") if each[0] not in own}
        flags = _keys(deeds, "sets flag") & _keys(deeds, "tests flag")
        self._counted = (_keys(deeds, "steps") | tested | flags) - cursors
        self.written = _keys(deeds, "writes own") | _keys(deeds, "writes")
        self.lines, self.is_abridged = 0, False
        """How much has been spliced in, and whether a helper found no room."""
        self._matters: dict[tuple[Scope, bool], bool] = {}

    def can_splice(self, target: Function) -> bool:
        function = target.scope
        return not (
            target.is_veiled
            or function in self._graph.recursive
            or is_cached(function)
            or any(
                each.declared or each in self._graph.recursive
                for each in function.family()
                if each is not function
            )
        )

    def counts(self, function: Scope, shares_self: bool) -> bool:
        """Whether it tests or changes a shared counter or flag."""
        if (function, shares_self) not in self._matters:
            deeds = self._graph.summaries.of(function)
            touched = (
                each
                for each in deeds
                if each.verb in _COUNTING and (each.owner or (shares_self and each.verb != "writes"))
            )
            self._matters[function, shares_self] = any(
                (each.key, each.owner) in self._counted for each in touched
            )
        return self._matters[function, shares_self]


def _keys(deeds: Summary, verb: Verb) -> set[_Key]:
    return {(each.key, each.owner) for each in deeds if each.verb == verb}
