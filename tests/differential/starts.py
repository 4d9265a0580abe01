"""The ways to call a program from outside, read from its source."""

import ast
import re
from collections import ChainMap
from typing import NamedTuple

_SMALL = range(9)
_ANY = range(-4, 11)
_OBJECTS = {"task", "owner", "node"}
"""Parameters that take something other than a number. A function that has one is no entry."""
_NOT_MADE = ("Base", "Part", "Visitor")
"""Classes that only the program itself can make."""


class Entry(NamedTuple):
    """A function that can be called by name: at the top of the module, or as a method."""

    name: str
    owner: str | None
    line: int
    parameters: dict[str, object]
    """Each parameter's default: a value, `REQUIRED`, or `NAMED` for a constant's name."""
    ranged: frozenset[str]
    """The parameters that have a declared range."""


class Start(NamedTuple):
    entry: Entry
    arguments: dict[str, object]
    state: dict[str, int]
    """Globals and attributes that are set before the call."""

    def __str__(self):
        arguments = ", ".join(f"{name}={value}" for name, value in self.arguments.items())
        return f"{self.entry.name}({arguments})" + (f" with {self.state}" if self.state else "")


REQUIRED, NAMED = object(), object()


def entries(tree):
    """A class has the methods that it inherits, too."""
    members = {None: _definitions(tree.body)}
    classes = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for node in sorted(classes, key=lambda node: node.name != "Base"):
        inherited = [members.get(ast.unparse(base), {}) for base in node.bases]
        members[node.name] = dict(ChainMap(_definitions(node.body), *inherited))
    found = [
        _entry(name, owner, function)
        for owner, functions in members.items()
        for name, function in functions.items()
        if owner not in _NOT_MADE
    ]
    return [entry for entry in found if _OBJECTS.isdisjoint(entry.parameters)]


def _definitions(body):
    found = {}
    for node in body:
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                decorators = " ".join(map(ast.unparse, node.decorator_list))
                if name != "reset" and "__" not in name and not re.search("property|setter", decorators):
                    found[name] = node
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Lambda() as function):
                found[name] = function
    return found


def qualified_names(node, prefix=""):
    """Each function's name as the linter gives it, by line."""
    found = {}
    for child in ast.iter_child_nodes(node):
        match child:
            case ast.ClassDef(name=name):
                found |= qualified_names(child, f"{prefix}{name}.")
            case (
                ast.FunctionDef(name=name)
                | ast.AsyncFunctionDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)], value=ast.Lambda())
            ):
                found |= {child.lineno: prefix + name} | qualified_names(child, f"{prefix}{name}.")
            case ast.stmt() | ast.ExceptHandler() | ast.match_case():
                found |= qualified_names(child, prefix)
    return found


def _entry(name, owner, function):
    signature = function.args
    padding = [None] * (len(signature.args) - len(signature.defaults))
    defaults = [*padding, *signature.defaults, *signature.kw_defaults]
    pairs = list(zip([*signature.args, *signature.kwonlyargs], defaults, strict=True))
    pairs = [(each, default) for each, default in pairs if each.arg not in ("self", "cls")]
    ranged = frozenset(each.arg for each, _ in pairs if isinstance(each.annotation, ast.Subscript))
    return Entry(name, owner, function.lineno, {each.arg: _default(node) for each, node in pairs}, ranged)


def _default(node):
    if node is None:
        return REQUIRED
    return NAMED if isinstance(node, ast.Name) else ast.literal_eval(node)


def _number(name, choices, dice):
    """The parameter `things` takes a list; all others take integers or flags."""
    value = dice.choice(choices)
    return [0] * abs(value) if name == "things" else value


def required_arguments(entry, dice):
    return {
        name: _number(name, _SMALL[:7] if name in entry.ranged else _SMALL, dice)
        for name, default in entry.parameters.items()
        if default is REQUIRED
    }


def stated_start(entry, dice):
    """A start that verdicts cover: defaults, or integers from 0 up for none and for "no limit"."""
    arguments = required_arguments(entry, dice)
    for name, default in entry.parameters.items():
        if default is None or (type(default) is int and default < 0):
            arguments[name] = dice.choice(_SMALL[:7])
    return Start(entry, arguments, {})


def any_start(entry, probed, dice):
    """A start that only proofs cover: any arguments, and any values in shared counters."""
    arguments = {}
    for name, default in entry.parameters.items():
        if default is REQUIRED or dice.random() < 0.6:
            arguments[name] = dice.random() < 0.5 if isinstance(default, bool) else _number(name, _ANY, dice)
    bases = ("self", "Walker") if entry.owner else ()
    shared = [*probed.globals, *(f"{base}.{name}" for base, name in probed.attributes if base in bases)]
    shared = [name for name in shared if name.rpartition(".")[2] not in ("seen", "things", *_OBJECTS)]
    return Start(entry, arguments, {name: dice.choice(_ANY) for name in shared if dice.random() < 0.5})
