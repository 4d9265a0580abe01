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
    is_veiled: bool = False
    """It lies behind a decorator that is not understood, and may get other arguments."""

    @property
    def is_on_self(self) -> bool:
        return isinstance(self.receiver, Instance) and self.receiver.is_self


class Class(NamedTuple):
    scope: Scope
    exact: bool = True
    """False for `cls` and `type(self)`, which may be subclasses."""


class Instance(NamedTuple):
    scope: Scope
    is_self: bool = False
    after: Scope | None = None
    """For `super()`: the class after which the search for a member starts."""
    exact: bool = False


class Text(NamedTuple):
    """A string that starts with `prefix` and ends with `suffix`, or is just `prefix` if it is `whole`."""

    prefix: str = ""
    suffix: str = ""
    whole: bool = False

    def matches(self, name: str) -> bool:
        return (
            name == self.prefix if self.whole else name.startswith(self.prefix) and name.endswith(self.suffix)
        )


class Table(NamedTuple):
    """A builtin container, by the expression that makes it."""

    scope: Scope
    node: ast.expr


class Plain(NamedTuple):
    """A value that has no methods of the project, by the library class or function that makes it."""

    maker: str


SCALAR, CONTAINER = Plain("a number or a string"), Plain("a container")


class MethodCaller(NamedTuple):
    scope: Scope
    name: ast.expr
    call: ast.Call


Meaning = Function | Class | Instance | Text | Table | Plain | MethodCaller | Import | None
UNKNOWN: list[Meaning] = [None]


def are_plain(meanings: list[Meaning]) -> bool:
    return all(type(each) in (Text, Table, Plain) for each in meanings)


def are_scalar(meanings: list[Meaning]) -> bool:
    """Whether they can neither be nor hold anything of the project."""
    return all(type(each) is Text or each is SCALAR for each in meanings)


def seen_from_outside(meaning: Meaning) -> Meaning:
    """A method's `self` is just some instance to code that gets it by a result or a store."""
    if type(meaning) is Function and meaning.is_on_self and meaning.receiver:
        return meaning._replace(receiver=Instance(meaning.receiver.scope))
    return Instance(meaning.scope) if type(meaning) is Instance and meaning.is_self else meaning


def preset(meaning: Meaning, scope: Scope, args: list[ast.expr], keywords: list[ast.keyword]) -> Meaning:
    """The function with these arguments, which are written in `scope`, filled in."""
    if not isinstance(meaning, Function) or meaning.preset_in:
        return None
    return meaning._replace(args=tuple(args), keywords=tuple(keywords), preset_in=scope)


class Invocation(NamedTuple):
    """A call, an operator or an attribute access, with all the functions that it is known to run.

    It surely runs one of them, unless it `is_open`: then they are only likely.
    """

    targets: tuple[Function, ...] = ()
    is_open: bool = True
    args: tuple[ast.expr, ...] = ()
    keywords: tuple[ast.keyword, ...] = ()
    subject: ast.expr | None = None
    """The object whose method it runs, or else what is called."""
    imports: tuple[Import, ...] = ()
    """Imported names that it calls and that were not followed."""
    constructs: bool = False

    @property
    def only(self) -> Function | None:
        return self.targets[0] if len(self.targets) == 1 and not self.is_open else None

    def assumption(self, target: Function) -> str | None:
        """What a run through one of the targets takes for granted."""
        if self.only or self.subject is None:
            return None
        subject, function = ast.unparse(self.subject), target.scope.wraps or target.scope
        if target.is_veiled:
            return f"the decorators of {function.title}() call it"
        if function.cls and target.receiver and not self.constructs and not subject.endswith(function.name):
            article = "an" if function.cls.name.lstrip("_")[:1] in "AEIO" else "a"
            return f"`{subject}` is {article} {function.cls.name}"
        return f"`{subject}` runs {function.qualified_name}()"


NOTHING = Invocation()
