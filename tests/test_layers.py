"""Imports run one way: from the analyzer to the front end, and from both to the engine's public names."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pytest

import c1pvass

REPOSITORY = Path(__file__).parents[1]
FOLDERS = {"c1pvass": "engine", "c1pvass_frontend": "frontend", "c1pvass_lint": "analyzer"}
MAY_IMPORT = {
    "c1pvass": {"z3"},
    "c1pvass_frontend": {"c1pvass", "astroid", "libcst"},
    "c1pvass_lint": {
        "c1pvass",
        "c1pvass_frontend",
        "gitmatch",
        "libcst",
        "lsprotocol",
        "pygls",
        "rich",
        "tomli",
    },
}
HOSTS = {"analyzer/c1pvass_lint/pylint.py": {"astroid", "pylint"}}
"""A plugin also imports the program that loads it."""


class Import(NamedTuple):
    file: str
    name: str
    """In full: `from a.b import c` gives `a.b.c`."""
    is_lazy: bool

    @property
    def package(self) -> str:
        return self.name.partition(".")[0]


def imports_of(package: str) -> list[Import]:
    """The absolute imports. A relative one cannot leave its package."""
    paths = sorted((REPOSITORY / FOLDERS[package] / package).rglob("*.py"))
    return [
        each
        for path in paths
        for each in _imports(ast.parse(path.read_bytes()), path.relative_to(REPOSITORY).as_posix(), False)
    ]


def _imports(node: ast.AST, file: str, is_lazy: bool) -> Iterator[Import]:
    if isinstance(node, ast.Import):
        yield from (Import(file, alias.name, is_lazy) for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and not node.level:
        yield from (Import(file, f"{node.module}.{alias.name}", is_lazy) for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from _imports(child, file, is_lazy or isinstance(node, ast.FunctionDef))


@pytest.mark.parametrize("package", FOLDERS)
def test_a_package_imports_only_what_lies_below_it(package):
    allowed = {package, *MAY_IMPORT[package], *sys.stdlib_module_names}
    imports = imports_of(package)
    assert imports
    assert [each for each in imports if each.package not in allowed | HOSTS.get(each.file, set())] == []


def test_the_engine_imports_z3_only_inside_functions():
    assert {each.is_lazy for each in imports_of("c1pvass") if each.package == "z3"} == {True}


@pytest.mark.parametrize("package", ["c1pvass_frontend", "c1pvass_lint"])
def test_the_engine_is_used_through_its_public_names(package):
    used = {each.name for each in imports_of(package) if each.package == "c1pvass"}
    assert used
    assert used - {"c1pvass", *(f"c1pvass.{name}" for name in c1pvass.__all__)} == set()
