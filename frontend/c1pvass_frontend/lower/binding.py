"""Python's argument binding: which value each parameter of the callee gets."""

from dataclasses import dataclass, field

from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.program.expressions import Expr, opaque


@dataclass
class Passed:
    """The values in a call. Whatever follows a `*splat` has no known position and counts as part of it."""

    positional: list[Expr] = field(default_factory=list)
    keywords: dict[str, Expr] = field(default_factory=dict)
    splat: list[Expr] = field(default_factory=list)
    keyword_splat: list[Expr] = field(default_factory=list)
    not_in_splat: frozenset[str] = frozenset()
    """Names that the `**splat` is known not to hold."""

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
        )

    @property
    def values(self) -> list[Expr]:
        return [*self.positional, *self.keywords.values(), *self.splat, *self.keyword_splat]


def bind(callee: Scope, passed: Passed) -> dict[str, Expr | None] | None:
    """Each parameter's value, `None` where it gets its default; no result if Python would refuse the call."""
    signature = callee.signature
    positional_only = {parameter.arg for parameter in signature.posonlyargs}
    named = [*callee.positional, *(parameter.arg for parameter in signature.kwonlyargs)]
    bound: dict[str, Expr | None] = dict(zip(callee.positional, passed.positional, strict=False))
    extra, extra_keywords = passed.positional[len(callee.positional) :], []
    for name, value in passed.keywords.items():
        if name not in named or name in positional_only:
            extra_keywords.append(value)
        elif name in bound:
            return None
        else:
            bound[name] = value
    if (extra and not signature.vararg) or (extra_keywords and not signature.kwarg):
        return None
    for name in named:
        if name in bound:
            continue
        carriers = passed.splat if name in callee.positional else []
        if name not in positional_only and name not in passed.not_in_splat:
            carriers = carriers + passed.keyword_splat
        if not carriers and name not in callee.defaults:
            return None
        bound[name] = opaque(*carriers) if carriers else None
    if signature.vararg:
        bound[signature.vararg.arg] = _collected(extra, passed.splat)
    if signature.kwarg:
        bound[signature.kwarg.arg] = _collected(extra_keywords, passed.keyword_splat)
    return bound


def _collected(singles: list[Expr], splats: list[Expr]) -> Expr:
    """`*args` passed on as `*args` is the same value."""
    return splats[0] if len(splats) == 1 and not singles else opaque(*singles, *splats)
