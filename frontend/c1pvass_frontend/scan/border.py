"""Whether a call that leaves the file is worth parsing another file for.

Nearly every file calls something imported, so these tests look only at the call, and at most at
the text of the other file.
"""

import ast
import os
import re

from c1pvass_frontend.scan.constants import NotConstant, constant
from c1pvass_frontend.scan.names import Names
from c1pvass_frontend.scan.scopes import Import, Scope

_LARGE_ARGUMENT = 100
"""From here up, a literal could make an imported function recurse too deeply."""


class Border:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._project = names.project
        self._home = names.project.home
        self._leads_home: dict[str, bool] = {}

    def is_worth_crossing(self, scope: Scope, call: ast.Call, callee: str, arguments: list[ast.expr]) -> bool:
        root = call.func
        while type(root) is ast.Attribute:
            root = root.value
        if type(root) is not ast.Name:
            return _is_super(root) and _passes_counter(scope, arguments)
        if root.id not in scope.module.imported_names:
            method = scope.method if root is getattr(call.func, "value", None) else None
            return (
                method is not None
                and method.positional[:1] == [root.id]
                and _passes_counter(scope, arguments)
            )
        is_extreme = scope.module is self._home and any(
            self._is_extreme(scope, each, callee) for each in arguments
        )
        if not is_extreme and not scope.is_function:
            return False
        name = self._names.meanings(scope, call.func)[0]
        text = self._project.text(name) if isinstance(name, Import) else ""
        if not text or not isinstance(name, Import):
            return False
        if is_extreme or any(is_step(scope, each) for each in arguments):
            return name.parts[-1] in text and f"class {name.parts[-1]}" not in text
        if scope.module is not self._home and self._project.is_home(name):
            return True
        return (
            self._imports_home(text)
            and f"def {name.parts[-1]}(" in text
            and (f"{scope.name}(" in text or _passes_counter(scope, arguments))
        )

    def _imports_home(self, text: str) -> bool:
        """A cycle through another file has to import its way back."""
        if text not in self._leads_home:
            stem = os.path.splitext(os.path.basename(self._home.source.path))[0]
            statement = rf"(?:from|import) [\w., ]*\b{re.escape(stem)}\b"
            self._leads_home[text] = stem in text and re.search(statement, text) is not None
        return self._leads_home[text]

    def _is_extreme(self, scope: Scope, argument: ast.expr, callee: str) -> bool:
        """A known argument that the check of the callee's own file does not try."""
        if type(argument) is ast.Constant:
            value: object = argument.value
        elif type(argument) in (ast.UnaryOp, ast.BinOp) or (
            type(argument) is ast.Name and argument.id.isupper()
        ):
            try:
                value = constant(self._project, scope, argument, follow=False)
            except NotConstant:
                return False
        else:
            return False
        return type(value) is int and (callee.startswith("_") or not 0 <= value < _LARGE_ARGUMENT)


def _is_super(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "super"


def _passes_counter(scope: Scope, arguments: list[ast.expr]) -> bool:
    return any(is_step(scope, each) or _is_declared_integer(scope, each) for each in arguments)


def is_step(scope: Scope, node: ast.expr) -> bool:
    """Whether `node` is a parameter plus or minus a literal."""
    match node:
        case ast.BinOp(left=ast.Name(id=name), op=ast.Add() | ast.Sub(), right=ast.Constant(value=int())):
            return any(parameter.arg == name for parameter in scope.parameters)
    return False


def _is_declared_integer(scope: Scope, node: ast.expr) -> bool:
    if not isinstance(node, ast.Name):
        return False
    default, annotation = scope.defaults.get(node.id), scope.annotations.get(node.id)
    return (isinstance(default, ast.Constant) and type(default.value) is int) or (
        isinstance(annotation, ast.Name) and annotation.id == "int"
    )
