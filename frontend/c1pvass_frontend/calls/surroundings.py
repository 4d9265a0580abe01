"""The files that may lead back into a cycle.

A small project is read whole. A large one is searched backwards by names: for the files that mention a
function from which the cycle is reached, and then for those that mention such a function of theirs.
"""

import os
import re
from collections.abc import Collection, Iterator, Sequence

from c1pvass_frontend import graphs
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Module, Scope

_SMALL_PROJECT = 150_000
_MOST_SEARCHED = 150_000
"""Both in characters."""
_MOST_ROUNDS = 2
_RARE = 6
"""A name in more files than this means the same thing only in those that also name its module or class."""


def small_project(project: Project) -> list[Module] | None:
    """A package; or in a plain folder, the files that imports connect with the one being linted."""
    files, home = project.files, project.home
    words = files.words(project.root)
    if files.is_package(project.root) and words.size > _SMALL_PROJECT:
        return None
    found = {home.path: home}
    paths = list(words.paths) if files.is_package(project.root) else [home.path]
    room = _SMALL_PROJECT
    for path in paths:
        if module := project.module_at(path):
            found[path] = module
            linked = [each for each in dict.fromkeys(_linked(project, module)) if each not in paths]
            paths += linked
            if (room := room - sum(len(project.text_at(each)) for each in linked)) < 0:
                return None
    return list(found.values())


def _linked(project: Project, module: Module) -> Iterator[str]:
    yield from _imported(project, module)
    for path in () if project.files.is_package(project.root) else project.mentioning([_stem(module)]):
        if _may_import(text := project.text_at(path), module):
            other = project.module_at(path) if len(text) < _SMALL_PROJECT // 10 else None
            if other is None or module.path in _imported(project, other):
                yield path


def _may_import(text: str, module: Module) -> bool:
    return re.search(rf"(?:from|import) (?:[\w., ]*[., ])?{re.escape(_stem(module))}\b", text) is not None


def _imported(project: Project, module: Module) -> list[str]:
    return [each.path for each in map(project.locate, module.imports) if each]


def _stem(module: Module) -> str:
    folder, name = os.path.split(module.path)
    return os.path.basename(folder) if name == "__init__.py" else os.path.splitext(name)[0]


def searched(
    project: Project,
    cycle: Sequence[Scope],
    known: Collection[Module],
    shared: Collection[str],
    open_names: Collection[str] | None,
) -> list[Module]:
    """`shared` names what the cycle counts in. A way back starts under one of the `open_names`."""
    found = dict.fromkeys(known)
    if open_names is not None and not any(_defines(project, each) for each in open_names):
        return list(found)
    names = {each.stored_name for each in cycle} | {each.cls.name for each in cycle if each.cls} | {*shared}
    newest, room = list(dict.fromkeys(each.module for each in cycle)), _MOST_SEARCHED
    for _ in range(_MOST_ROUNDS):
        entries = {module: _entries(module, names) for module in newest}
        newest = []
        for path in dict.fromkeys(
            each for module, own in entries.items() for each in _users(project, module, own)
        ):
            size = len(project.text_at(path))
            if size <= room and (module := project.module_at(path)) and module not in found:
                room -= size
                found[module] = None
                newest.append(module)
        names = names.union(*entries.values())
    return list(found)


def _defines(project: Project, name: str) -> bool:
    """Whether another file may define, store or inherit from something of this name."""
    signs = (f"def {name}(", f"{name} =", f"{name}=", f"{name})", f"{name},", f"{name}[", f"{name} as")
    return any(sign in project.text_at(path) for path in project.mentioning([name]) for sign in signs)


def _entries(module: Module, names: set[str]) -> set[str]:
    """The names in a module from which one of these is reached, going by what its functions mention."""

    def mentioners(name: str) -> Iterator[str]:
        for scope in module.mentioners.get(name, ()):
            outermost = scope.method or scope
            while outermost.parent and outermost.parent.is_function:
                outermost = outermost.parent
            is_special = outermost.cls is not None and outermost.name.endswith("__")
            yield outermost.cls.name if outermost.cls and is_special else outermost.stored_name

    reached = graphs.reachable(sorted(names), mentioners)
    return {
        each
        for each in reached
        if (each in module.namesakes or each in module.stores) and not each.endswith("__")
    }


def _users(project: Project, module: Module, entries: set[str]) -> list[str]:
    words = project.files.words(project.root)
    if not project.files.is_package(project.root):
        imported = _imported(project, module)
        importers = [
            each for each in project.mentioning(entries) if _may_import(project.text_at(each), module)
        ]
        return [*importers, *(each for each in project.mentioning(entries) if each in imported)]
    rare = [each for each in entries if len(words.holding([each])) <= _RARE]
    qualifiers = {
        _stem(module),
        *(each.name for each in module.classes if not entries.isdisjoint(each.bindings)),
    }
    related = set(words.holding(qualifiers))
    return [*project.mentioning(rare), *(each for each in project.mentioning(entries) if each in related)]
