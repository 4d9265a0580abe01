"""The files that may lead back into a cycle.

A small project is read whole. A large one is searched backwards by names: for the files that mention a
function from which the cycle is reached, and then for those that mention such a function of theirs.
"""

import os
from collections.abc import Collection, Iterator, Sequence

from c1pvass_frontend import graphs
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Import, Module, Scope

_SMALL_PROJECT = 300_000
_MOST_SEARCHED = 300_000
"""Both in characters."""
_MOST_ROUNDS = 3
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
    room = _SMALL_PROJECT + len(home.source.text)
    for path in paths:
        room -= len(project.text_at(path))
        if room < 0:
            return None
        if module := project.module_at(path):
            found[path] = module
            paths += [each for each in dict.fromkeys(_linked(project, module)) if each not in paths]
    return list(found.values())


def _linked(project: Project, module: Module) -> Iterator[str]:
    yield from _imported(project, module)
    stem = _stem(module)
    for path in () if project.files.is_package(project.root) else project.mentioning([stem]):
        text = project.text_at(path)
        if f"import {stem}" in text or f"from {stem} " in text or f", {stem}" in text:
            other = project.module_at(path) if len(text) < _SMALL_PROJECT // 10 else None
            if other is None or module.path in _imported(project, other):
                yield path


def _imported(project: Project, module: Module) -> list[str]:
    values = (
        each.value for scope in module.scopes for bindings in scope.bindings.values() for each in bindings
    )
    places = (project.locate(each) for each in values if isinstance(each, Import))
    return [each.path for each in places if each]


def _stem(module: Module) -> str:
    folder, name = os.path.split(module.path)
    return os.path.basename(folder) if name == "__init__.py" else os.path.splitext(name)[0]


def searched(
    project: Project, cycle: Sequence[Scope], known: Collection[Module], shared: Collection[str]
) -> list[Module]:
    """`shared` names the variables that the cycle counts in."""
    found = dict.fromkeys(known)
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
    rare = [each for each in entries if len(words.holding([each])) <= _RARE]
    qualifiers = {
        _stem(module),
        *(each.name for each in module.classes if not entries.isdisjoint(each.bindings)),
    }
    related = set(words.holding(qualifiers))
    return [*project.mentioning(rare), *(each for each in project.mentioning(entries) if each in related)]
