"""What git ignores. Its files are read here, since running git can run commands that a repository sets."""

import os
import re

from c1pvass_lint.project.paths import ancestors, holds
from c1pvass_lint.project.patterns import Patterns, PatternStack

_SECTION = re.compile(r"\s*\[([^\]]*)\]")
_ASSIGNMENT = re.compile(r'\s*([\w-]+)\s*(?:=\s*((?:"[^"]*"|[^"#;])*))?')


def is_repository(folder: str) -> bool:
    return holds(folder, ".git")


def ignores_above(folder: str) -> PatternStack:
    """What a folder inherits, without the patterns that would hide all of it.

    That reaches up to the top of the repository or, where there is none, to the working folder.
    """
    chain = list(ancestors(folder))
    top = next(filter(is_repository, chain), os.getcwd())
    ignores = PatternStack()
    for above in reversed(chain[1 : chain.index(top) + 1] if top in chain else []):
        ignores = ignores_inside(above, ignores)
    return ignores.sparing(folder)


def ignores_inside(folder: str, inherited: PatternStack) -> PatternStack:
    """What is in force in a folder. A repository inherits nothing from the one around it."""
    if is_repository(folder):
        inherited = _repository_ignores(os.path.abspath(folder))
    path = os.path.join(folder, ".gitignore")
    if os.path.islink(path) or not (lines := _lines(path)):
        return inherited
    ignore_case = any(layer.ignore_case for layer in inherited.layers)
    return inherited.under(Patterns(os.path.abspath(folder), lines, ignore_case=ignore_case))


def _repository_ignores(top: str) -> PatternStack:
    """`info/exclude`, over the user's own list for all repositories."""
    store = _store(top)
    personal = os.path.join(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config"), "git")
    configs = [os.path.join(personal, "config"), os.path.expanduser("~/.gitconfig")]
    if chosen := os.environ.get("GIT_CONFIG_GLOBAL"):
        configs = [chosen]
    core: dict[str, str] = {}
    for config in (*configs, os.path.join(store, "config")):
        core |= _core_section(config)
    everywhere = os.path.expanduser(core.get("excludesfile", os.path.join(personal, "ignore")))
    ignore_case = core.get("ignorecase", "").lower() in ("true", "yes", "on", "1")
    paths = (os.path.join(store, "info", "exclude"), os.path.join(top, everywhere))
    return PatternStack(tuple(Patterns(top, _lines(path), ignore_case=ignore_case) for path in paths))


def _store(top: str) -> str:
    """In a submodule or a linked work tree, `.git` is a file that says where the real one is."""
    store = os.path.join(top, ".git")
    if pointer := _lines(store):
        store = os.path.join(top, pointer[0].removeprefix("gitdir:").strip())
    return os.path.join(store, *_lines(os.path.join(store, "commondir"))[:1])


def _core_section(config: str) -> dict[str, str]:
    """The values under `[core]`, by their keys in lower case. Includes are not followed."""
    values, section = {}, ""
    for line in _lines(config):
        if header := _SECTION.match(line):
            section = header[1].lower()
        if section == "core" and (assignment := _ASSIGNMENT.match(line, header.end() if header else 0)):
            value = "true" if assignment[2] is None else assignment[2]
            values[assignment[1].lower()] = value.strip().replace('"', "").replace("\\\\", "\\")
    return values


def _lines(path: str) -> tuple[str, ...]:
    """Those that are neither blank nor comments."""
    if not os.path.isfile(path):
        return ()
    try:
        with open(path, encoding="utf-8-sig", errors="surrogateescape") as file:
            return tuple(line for line in file.read().split("\n") if line and not line.startswith("#"))
    except OSError:
        return ()  # Git too goes on without it, and the worst outcome is that more files are checked.
