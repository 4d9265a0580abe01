"""Attribute hooks that come back to themselves.

`__getattr__`, `__getattribute__` and `__setattr__` run without being named, for an attribute whose name is a
string. So instead of a counter program, each is run in the abstract: on an object of which only the names of
its attributes are known, until a hook is entered again for the same name. A run stops, and shows nothing, at
whatever is not understood.
"""

import ast
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from c1pvass_frontend.calls.hook_runs import Loop, Run
from c1pvass_frontend.calls.invocations import HOOKS
from c1pvass_frontend.calls.names import Names, is_store_on_self
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name, is_own_object
from c1pvass_frontend.span import Span

_ANY_NAME = "example"
_COPYING = ("__new__", "__setstate__", "__reduce__", "__reduce_ex__")
"""With any of these, a class decides for itself how its copies start."""

Cause = Literal["always", "never set", "not yet set", "copy"]


class Hook(NamedTuple):
    """`function` comes back to itself at the access `span`, for `attribute`; `None` stands for any name.

    That is so `always`; or since the attribute is `never set`, or `not yet set` while `__init__` runs; or
    only on a `copy`, which is made without `__init__`. `steps` leads from the first access to the last.
    """

    function: Scope
    span: Span
    attribute: str | None
    cause: Cause
    steps: tuple[tuple[Span, str], ...]


def looping_hooks(names: Names) -> list[Hook]:
    home, found = names.project.home, dict[Scope, Hook]()
    for cls in home.classes:
        lineage = names.classes.lineage(cls)
        if any(hook in each.bindings for each in lineage for hook in HOOKS):
            for hook in _of_class(names, cls):
                known = found.get(hook.function)
                if hook.span.path == home.source.path and (
                    known is None or known.cause == "copy" != hook.cause
                ):
                    found[hook.function] = hook
    return list(found.values())


def _of_class(names: Names, cls: Scope) -> Iterator[Hook]:
    lineage = names.classes.lineage(cls)
    is_plain = names.classes.is_whole(cls) and not any(
        each.decorators or getattr(each.node, "keywords", ()) for each in lineage
    )

    def is_set(name: str) -> bool:
        return not is_plain or _may_be_set(names, cls, name)

    built = Run(names, cls, is_set)
    starts = [("set", name) for name in _starts(lineage)]
    starts += [("get", name) for name in _starts(lineage) if name == _ANY_NAME or not is_set(name)]
    for loop in filter(None, (built.attempt(how, name) for how, name in starts)):
        is_lazy = loop.function.name == "__getattr__" and loop.is_forwarded and bool(loop.function.stores)
        if loop.function.name != "__getattr__" or (loop.is_forwarded and not is_lazy):
            yield _hook(loop, "always")
        elif not is_lazy:
            yield _hook(loop, "never set")
    if not is_plain or any("__new__" in each.bindings for each in lineage):
        return
    bare = Run(names, cls, lambda name: _may_be_on_class(cls, name))
    early = None if names.classes.subclasses(cls) else bare.construct()
    if early and any(early.attribute in each.module.stores for each in lineage):
        yield _hook(early, "not yet set")
    is_copied_plainly = not any(name in each.bindings for each in lineage for name in _COPYING)
    if is_copied_plainly and (late := bare.attempt("get", "__setstate__")):
        yield _hook(late, "copy")


def _starts(lineage: list[Scope]) -> list[str]:
    """Any name, and those that the hooks single out."""
    hooks = (each for cls in lineage for each in cls.children if each.name in HOOKS)
    compared = (node.comparators[0] for each in hooks for node in each.nodes if isinstance(node, ast.Compare))
    texts = (
        each.value for each in compared if isinstance(each, ast.Constant) and isinstance(each.value, str)
    )
    return [_ANY_NAME, *(each for each in texts if each.isidentifier())]


def _hook(loop: Loop, cause: Cause) -> Hook:
    function, (path, first, _) = loop.function, loop.function.position
    own = [
        span for span, _ in loop.steps if span.path == path and 0 <= span.line - first < function.line_count
    ]
    attribute = None if loop.is_forwarded else loop.attribute
    return Hook(function, (own or [loop.steps[-1][0]])[-1], attribute, cause, loop.steps)


def _may_be_on_class(cls: Scope, name: str) -> bool:
    """Whether the file may put the attribute on the class, or on a subclass that a function makes."""
    module = cls.module
    is_stored = not all(map(is_store_on_self, module.stores.get(name, ())))
    return is_stored or any(each.parent is not module.top for each in module.classes_defining(name))


def _may_be_set(names: Names, cls: Scope, name: str) -> bool:
    """Whether any code of the project may give the attribute to an object of the class.

    A mixin leaves that to others.
    """
    kin, project = names.classes.kin(cls), names.project
    if name == _ANY_NAME:
        return False
    if _is_a_mixin(names, cls):
        return True
    if any(name in each.bindings or name in each.annotations or name in each.module.stores for each in kin):
        return True
    if any(_sets_by_name(scope) for each in kin for scope in each.family()):
        return True
    quoted, assigned = re.compile(rf"""["']{name}["']"""), re.compile(rf"\b{name}\b(?:\s*[:=,]|\(self)")
    others = (project.text_at(path) for path in project.mentioning([name]))
    return bool(quoted.search(_without_lookups(cls, name))) or any(
        cls.name in text and (quoted.search(text) or assigned.search(text)) for text in others
    )


def _is_a_mixin(names: Names, cls: Scope) -> bool:
    """Whether no constructor sets anything, and its file makes no object of it."""
    methods = (each for one in names.classes.lineage(cls) for each in one.children)
    has_state = any(each.name == "__init__" and each.stores for each in methods)
    return not has_state and cls.name not in cls.module.calls_named


def _without_lookups(cls: Scope, name: str) -> str:
    return re.sub(rf"""(?:has|get)attr\(self, ["']{name}["']""", "", cls.module.source.text)


def _sets_by_name(scope: Scope) -> bool:
    return any(
        each.attr in ("__dict__", "__setattr__", "__class__")
        and each not in (one.value for one in scope.attributes if one.attr == "__name__")
        for each in scope.attributes
    ) or any(
        called_name(call) in ("setattr", "vars") and bool(call.args) and is_own_object(scope, call.args[0])
        for call in scope.calls
    )
