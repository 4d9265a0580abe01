"""Models of real code: from `c1pvass-lint --model`, or from files that it wrote earlier."""

from __future__ import annotations

import ast
import json
import random
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from c1pvass import Model, load


def from_folder(folder: Path) -> dict[str, Model]:
    return {str(path): load(path) for path in sorted(folder.rglob("*.json"))}


def from_linter(paths: Sequence[Path], limit: int) -> dict[str, Model]:
    """A seeded sample of the functions that call themselves and for which the linter builds a model."""
    files = sorted(file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path]))
    functions = [f"{file}:{name}" for file in files for name in _recursive_functions(file)]
    random.Random(0).shuffle(functions)
    models = {}
    for function in functions:
        command = [sys.executable, "-m", "c1pvass_lint", "--model", function]
        result = subprocess.run(command, capture_output=True, check=False)
        if result.returncode == 0:  # otherwise it has no counter
            models[function] = Model.from_dict(json.loads(result.stdout))
            if len(models) == limit:
                break
    return models


def _recursive_functions(file: Path) -> Iterator[str]:
    try:
        pending: list[tuple[ast.AST, str]] = [(ast.parse(file.read_bytes()), "")]
    except (OSError, SyntaxError, ValueError, RecursionError):
        return
    while pending:
        node, scope = pending.pop()
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            if not isinstance(node, ast.ClassDef) and node.name in _callees(node):
                yield scope + node.name
            scope += f"{node.name}."
        pending += [(child, scope) for child in ast.iter_child_nodes(node) if not isinstance(child, ast.expr)]


def _callees(function: ast.AST) -> Iterator[str]:
    for node in ast.walk(function):
        match node:
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(value=ast.Name(id="self"), attr=name)):
                yield name
