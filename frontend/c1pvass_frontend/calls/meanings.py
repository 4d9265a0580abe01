"""The things that an expression can be known to stand for. `None` stands for anything else."""

from __future__ import annotations

import ast
from typing import NamedTuple

from c1pvass_frontend.index.scopes import Import, Scope


class Function(NamedTuple):
    """A function, with the arguments that binding it to an object or `functools.partial` has filled in."""

    scope: Scope
    receiver: Instance | Class | None = None
    args: tuple[ast.expr, ...] = ()
    keywords: tuple[ast.keyword, ...] = ()
    preset_in: Scope | None = None
    """Where `args` and `keywords` are written."""


class Class(NamedTuple):
    scope: Scope
    exact: bool = True
    """False for `cls` and `type(self)`, which may be subclasses."""


class Instance(NamedTuple):
    scope: Scope
    is_self: bool
    after: Scope | None = None
    """For `super()`: the class after which the search for a member starts."""


class Text(NamedTuple):
    """A string that starts with `prefix` and ends with `suffix`, or is just `prefix` if it is `whole`."""

    prefix: str
    suffix: str
    whole: bool

    def matches(self, name: str) -> bool:
        return (
            name == self.prefix if self.whole else name.startswith(self.prefix) and name.endswith(self.suffix)
        )


class Table(NamedTuple):
    """A literal container, by the expressions for its values."""

    scope: Scope
    values: tuple[ast.expr, ...]


class MethodCaller(NamedTuple):
    scope: Scope
    call: ast.Call


Meaning = Function | Class | Instance | Text | Table | MethodCaller | Import | None


class Invocation(NamedTuple):
    """A call, an operator or a property access, with all the functions that it is known to run."""

    targets: tuple[Function, ...]
    is_open: bool
    """It may run something else instead."""
    args: tuple[ast.expr, ...] = ()
    keywords: tuple[ast.keyword, ...] = ()
    imports: tuple[Import, ...] = ()
    """Imported names that it calls and that were not followed."""
    constructs: bool = False
