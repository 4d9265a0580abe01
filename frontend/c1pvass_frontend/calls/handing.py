"""The levels of what a call hands over, and of the parameters that get them. `parts` says what a level is."""

import math
from typing import NamedTuple

from c1pvass_frontend.calls.meanings import Class, Function
from c1pvass_frontend.index.decorators import decorator_names
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Scope

UNRELATED = -math.inf
Given = frozenset[tuple[str, float]]
"""The names whose levels are known."""
NOTHING_GIVEN: Given = frozenset()

_NOT_ON_THE_OBJECT = {*CONSTRUCTORS, "__new__", "__call__", "__get__", "__set__", "__delete__"}
"""Their first parameter is something new, or something else than what the call is written on."""


class Handing(NamedTuple):
    receiver: float = UNRELATED
    args: tuple[float, ...] = ()
    """Up to the first splat."""
    keywords: tuple[tuple[str, float], ...] = ()
    is_splatted: bool = False

    def to_function(self, target: Function) -> Given:
        if target.preset_in or target.is_veiled:
            return NOTHING_GIVEN
        is_on_class = isinstance(target.receiver, Class)
        handing = self._replace(receiver=UNRELATED) if is_on_class else self
        return handing._to(target.scope, bool(target.receiver))

    def to_method(self, method: Scope) -> Given:
        """One that is looked up on an object."""
        return self._to(method, "staticmethod" not in decorator_names(method))

    def to_value(self, function: Scope) -> Given:
        """One that may be bound to an object or not, as far as the number of arguments allows."""
        options = [dict(self._to(function, each)) for each in (True, False) if self.fits(function, each)]
        names = set.intersection(*map(set, options)) if options else ()
        return frozenset((name, min(each[name] for each in options)) for name in names)

    def fits(self, function: Scope, is_bound: bool) -> bool:
        count, positional = is_bound + len(self.args), function.positional
        missing = set(positional[count:]) - function.defaults.keys() - dict(self.keywords).keys()
        has_room = count <= len(positional) or function.signature.vararg is not None
        return has_room and (self.is_splatted or not missing)

    def _to(self, function: Scope, is_bound: bool) -> Given:
        is_own = function.name not in _NOT_ON_THE_OBJECT and "classmethod" not in decorator_names(function)
        first = [self.receiver if is_own else UNRELATED] if is_bound else []
        named = {*function.positional, *(each.arg for each in function.signature.kwonlyargs)}
        levels = dict(each for each in self.keywords if each[0] in named)
        levels |= dict(zip(function.positional, (*first, *self.args), strict=False))
        return frozenset(each for each in levels.items() if each[1] > UNRELATED)
