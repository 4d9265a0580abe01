"""A function's parameters, with those that it only carries in its `*args` and `**kwargs`.

    def again(self, *args, **kwargs):              as if it were  again(self, url, tries=0)
        return self.fetch(*args, **kwargs)         given          fetch(self, url, tries=0)

The forwarder adopts the parameters of the function that it forwards to, and the keys that it reads itself.
To leave one out is then the same as to pass its default.
"""

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from c1pvass_frontend.calls.sites import Site
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name

_BY_KEY = ("get", "pop", "setdefault")
_READERS = ("items", "keys", "values", "copy")
_READING_FUNCTIONS = ("len", "str", "repr", "sorted", "tuple", "frozenset", "print", "dict")


class Default(NamedTuple):
    scope: Scope
    node: ast.expr

    def matches(self, other: "Default | None") -> bool:
        return other is not None and ast.unparse(self.node) == ast.unparse(other.node)


@dataclass(frozen=True)
class Signature:
    positional: tuple[str, ...]
    positional_only: frozenset[str]
    keyword_only: tuple[str, ...]
    defaults: Mapping[str, Default]
    vararg: str | None
    kwarg: str | None
    adopted: tuple[str, ...] = ()
    """Those of the parameters that really lie in `vararg` or `kwarg`."""
    put_back: tuple[str, ...] = ()
    """The keys that it puts into `kwargs` although it has parameters of these names."""
    is_cut: bool = False
    """More positional arguments would go to a parameter that could not be adopted."""

    @classmethod
    def of(cls, function: Scope) -> "Signature":
        written = function.signature
        return cls(
            tuple(function.positional),
            frozenset(each.arg for each in written.posonlyargs),
            tuple(each.arg for each in written.kwonlyargs),
            {name: Default(function.parent or function, node) for name, node in function.defaults.items()},
            written.vararg.arg if written.vararg else None,
            written.kwarg.arg if written.kwarg else None,
        )

    @property
    def named(self) -> tuple[str, ...]:
        return (*self.positional, *self.keyword_only)

    @property
    def adopted_positional(self) -> list[str]:
        return [each for each in self.positional if each in self.adopted]


def with_adopted(function: Scope, sites: list[Site], signature_of: Callable[[Scope], Signature]) -> Signature:
    """`sites` are those of its calls that matter."""
    own = Signature.of(function)
    keys = _keys_used(function, own.kwarg) if own.kwarg else {}
    if keys is None or (own.vararg and len(function.bindings[own.vararg]) > 1):
        return own
    stored = (key_of(each, own.kwarg) for each in function.item_stores)
    own = replace(own, put_back=tuple(dict.fromkeys(each for each in stored if each and each in own.named)))
    read = {key: Default(function, node) for key, node in keys.items() if node and key not in own.named}
    names = [key for key in keys if key not in own.named]
    site = next((each for each in sites if each.callee is not function and _forwards(each, own)), None)
    if site is None:
        return replace(
            own,
            keyword_only=(*own.keyword_only, *names),
            defaults={**own.defaults, **read},
            adopted=tuple(names),
        )
    target, (args, keywords) = signature_of(site.callee), _handed_on(site)
    offered = target.positional[
        bool(site.target.receiver) + sum(type(each) is not ast.Starred for each in args) :
    ]
    barred = {*own.named, *(each.arg for each in keywords), own.vararg, own.kwarg}
    placed = [*offered] if own.vararg else []
    if cuts := [place for place, name in enumerate(placed) if name in barred or name in keys]:
        del placed[cuts[0] :]
    if own.kwarg:
        rest = (*offered, *target.keyword_only)
        names += [each for each in rest if each not in (*barred, *placed, *names, *target.positional_only)]
    adopted = (*placed, *names)
    defaults = {name: each for name, each in target.defaults.items() if name in adopted}
    return replace(
        own,
        positional=(*own.positional, *placed),
        positional_only=own.positional_only.union(() if own.kwarg else placed),
        keyword_only=(*own.keyword_only, *names),
        defaults={**own.defaults, **defaults, **read},
        adopted=adopted,
        is_cut=bool(cuts),
    )


def _handed_on(site: Site) -> tuple[tuple[ast.expr, ...], tuple[ast.keyword, ...]]:
    if site.callback and isinstance(site.node, ast.Call):
        return site.callback.rest(site.node), tuple(site.node.keywords)
    return site.found.args, site.found.keywords


def _forwards(site: Site, own: Signature) -> bool:
    if site.target.preset_in or site.target.is_veiled or (site.callback and not site.callback.relay):
        return False
    return passes_on_all(own, *_handed_on(site))


def passes_on_all(own: Signature, args: Sequence[ast.expr], keywords: Sequence[ast.keyword]) -> bool:
    """Whether these arguments hold all that the function collects, with `*args` last."""
    starred = [getattr(each.value, "id", "") for each in args if isinstance(each, ast.Starred)]
    splatted = [getattr(each.value, "id", "") for each in flattened(keywords) if each.arg is None]
    is_last = not starred or isinstance(args[-1], ast.Starred)
    return (
        is_last and starred == [own.vararg][: bool(own.vararg)] and splatted == [own.kwarg][: bool(own.kwarg)]
    )


def flattened(keywords: Sequence[ast.keyword]) -> list[ast.keyword]:
    """With `**{**kwargs, "depth": 1}` and `**dict(kwargs, depth=1)` spelt as `**kwargs, depth=1`."""
    found: list[ast.keyword] = []
    for keyword in keywords:
        match None if keyword.arg else keyword.value:
            case ast.Dict(keys=keys, values=values) if keys and all(
                isinstance(getattr(each, "value", None), str) for each in keys[keys[0] is None :]
            ):
                found += [
                    ast.keyword(getattr(key, "value", None), value)
                    for key, value in zip(keys, values, strict=True)
                ]
            case ast.Call(func=ast.Name(id="dict"), args=[ast.Name() as first], keywords=more) if all(
                each.arg for each in more
            ):
                found += [ast.keyword(None, first), *more]
            case _:
                found.append(keyword)
    return found


def key_of(node: ast.expr, kwarg: str | None) -> str | None:
    """The `key` in `kwargs["key"]`, `kwargs.get("key")` and their like."""
    match node:
        case ast.Subscript(value=ast.Name(id=name), slice=ast.Constant(value=str(key))) if name == kwarg:
            return key
        case ast.Call(
            func=ast.Attribute(value=ast.Name(id=name), attr=how), args=[ast.Constant(value=str(key)), *_]
        ):
            return key if name == kwarg and how in _BY_KEY else None
    return None


def fallback(call: ast.Call) -> ast.expr:
    return call.args[1] if len(call.args) > 1 else ast.Constant(None)


def _keys_used(function: Scope, kwarg: str) -> dict[str, ast.expr | None] | None:
    """The keys that it uses by name, with the defaults that it gives them; `None` if it does any more."""
    keys: dict[str, ast.expr | None] = {}
    harmless: list[ast.expr] = []
    for node in function.nodes:
        if isinstance(node, ast.Subscript | ast.Call) and (key := key_of(node, kwarg)):
            keys[key] = keys.get(key) or (fallback(node) if isinstance(node, ast.Call) else None)
            harmless.append(
                node.value if isinstance(node, ast.Subscript) else getattr(node.func, "value", node)
            )
        elif isinstance(node, ast.Call):
            harmless += [each.value for each in flattened(node.keywords) if each.arg is None]
            harmless += node.args if called_name(node) in _READING_FUNCTIONS else ()
            if isinstance(node.func, ast.Attribute) and node.func.attr in _READERS:
                harmless.append(node.func.value)
        elif isinstance(node, ast.FormattedValue):
            harmless.append(node.value)
        elif isinstance(node, ast.If | ast.IfExp):
            harmless.append(node.test)
    mentions = (each for scope in function.family() for each in scope.names if each.id == kwarg)
    return keys if len(function.bindings[kwarg]) == 1 and set(mentions) <= set(harmless) else None
