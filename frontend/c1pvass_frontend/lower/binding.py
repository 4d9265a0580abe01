"""Python's argument binding: which value each parameter of the callee gets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from c1pvass_frontend.lower.signatures import Signature
from c1pvass_frontend.program.expressions import Expr, Opaque, opaque

Bound = dict[str, Expr | None]
"""Each parameter's value; `None` where it gets its default."""


class Forwarded(NamedTuple):
    """The parameters that a function has adopted, in a call that passes on all that it collects."""

    signature: Signature
    values: Mapping[str, Expr]


@dataclass
class Passed:
    """The values in a call. Whatever follows a `*splat` has no known position and counts as part of it."""

    positional: list[Expr] = field(default_factory=list)
    keywords: dict[str, Expr] = field(default_factory=dict)
    splat: list[Expr] = field(default_factory=list)
    keyword_splat: list[Expr] = field(default_factory=list)
    not_in_splat: frozenset[str] = frozenset()
    """Names that the `**splat` is known not to hold."""
    forwarded: Forwarded | None = None

    def after(self, first: "Passed") -> "Passed":
        """These values, behind those that a receiver or `functools.partial` has put first."""
        positional, splat = (
            (first.positional, first.splat + self.positional)
            if first.splat
            else (first.positional + self.positional, [])
        )
        overridden = {name: opaque(value) for name, value in first.keywords.items() if self.keyword_splat}
        return Passed(
            positional,
            first.keywords | overridden | self.keywords,
            splat + self.splat,
            first.keyword_splat + self.keyword_splat,
            frozenset() if first.keyword_splat else self.not_in_splat,
            None if first.splat or first.keyword_splat else self.forwarded,
        )

    def with_replaced(self, old: Expr | None, new: Expr) -> "Passed":
        positional = [new if each is old else each for each in self.positional]
        keywords = {name: new if each is old else each for name, each in self.keywords.items()}
        return replace(self, positional=positional, keywords=keywords)

    def without_first(self, count: int) -> "Passed":
        return replace(self, positional=self.positional[count:])

    @property
    def values(self) -> list[Expr]:
        carried = self.forwarded.values.values() if self.forwarded else ()
        return [*self.positional, *self.keywords.values(), *self.splat, *self.keyword_splat, *carried]


def bind(callee: Signature, passed: Passed) -> Bound | None:
    """No result if Python would refuse the call, or if it passes more than the signature can tell of."""
    bound: Bound = dict(zip(callee.positional, passed.positional, strict=False))
    extra, extra_keywords = passed.positional[len(callee.positional) :], []
    for name, value in passed.keywords.items():
        if name not in callee.named or name in callee.positional_only:
            extra_keywords.append(value)
        elif name in bound:
            return None
        else:
            bound[name] = value
    if (extra and (callee.is_cut or not callee.vararg)) or (extra_keywords and not callee.kwarg):
        return None
    for name in (each for each in callee.named if each not in bound):
        bound[name] = _from_splats(callee, name, passed)
        if bound[name] is None and name not in callee.defaults:
            if name not in callee.adopted:
                return None
            bound[name] = Opaque()
    if callee.vararg:
        bound[callee.vararg] = _collected(extra, passed.splat)
    if callee.kwarg:
        bound[callee.kwarg] = _collected(extra_keywords, passed.keyword_splat)
    return bound


def _from_splats(callee: Signature, name: str, passed: Passed) -> Expr | None:
    carriers = passed.splat if name in callee.positional else []
    if passed.forwarded:
        own, values = passed.forwarded
        placed = own.adopted_positional
        is_aligned = list(callee.positional[len(passed.positional) :][: len(placed)]) == placed
        if is_aligned and (not carriers or name in placed or own.is_cut):
            default = callee.defaults.get(name)
            is_same = default is None or default.matches(own.defaults.get(name))
            if name in values and is_same:
                return values[name]
            carriers = []
    if name not in callee.positional_only and name not in passed.not_in_splat:
        carriers = carriers + passed.keyword_splat
    carried = passed.forwarded.values.get(name) if passed.forwarded else None
    return opaque(*carriers, *filter(None, [carried])) if carriers or carried else None


def _collected(singles: list[Expr], splats: list[Expr]) -> Expr:
    """`*args` passed on as `*args` is the same value."""
    return splats[0] if len(splats) == 1 and not singles else opaque(*singles, *splats)
