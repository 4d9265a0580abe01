"""Whether a call that leaves the file is worth parsing another file for.

Nearly every file calls something imported, so these tests look only at the call and at the text of the
other file. A wrong guess costs time, or leaves a call opaque; it never costs soundness.
"""

import ast
import os
import re

from c1pvass_frontend.scan.constants import NotConstant, constant
from c1pvass_frontend.scan.excerpts import Definition, find_definition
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
        self._definitions: dict[Import, Definition | None] = {}

    def is_worth_crossing(self, scope: Scope, call: ast.Call, callee: str, arguments: list[ast.expr]) -> bool:
        root = call.func
        while type(root) is ast.Attribute:
            root = root.value
        if type(root) is not ast.Name or root.id not in scope.module.imported_names:
            return (
                scope.is_method
                and _is_on_self(scope, call.func)
                and self._is_inherited(scope, callee, arguments)
            )
        is_extreme = scope.module is self._home and any(
            self._is_extreme(scope, each, callee) for each in arguments
        )
        if not is_extreme and not scope.parameters:
            return False
        name = self._names.meanings(scope, call.func)[0]
        definition = self._definition(name) if isinstance(name, Import) else None
        if definition is None:
            return False
        if is_extreme and definition.may_recurse:
            return True
        if not _shares_counter(scope, definition, arguments):
            return False
        # A cycle has to import its way back. One that takes a detour is followed for a count with a default.
        is_counted = any(_has_integer_default(scope, _stem(each)) for each in arguments)
        is_abroad = scope.module is not self._home
        return (
            is_counted
            or self._imports_home(definition.text)
            or (is_abroad and definition.text == self._home.source.text)
        )

    def _definition(self, name: Import) -> Definition | None:
        if name not in self._definitions:
            self._definitions[name] = find_definition(self._project, name)
        return self._definitions[name]

    def _is_inherited(self, method: Scope, callee: str, arguments: list[ast.expr]) -> bool:
        if not any(is_step(method, each) or _stem(each) in method.positional[1:] for each in arguments):
            return False
        cls = method.parent
        assert cls and cls.parent and isinstance(cls.node, ast.ClassDef)
        bases = (each for base in cls.node.bases for each in self._names.meanings(cls.parent, base))
        texts = (self._project.text(base) for base in bases if isinstance(base, Import))
        definitions = (Definition.of(text, callee, is_method=True) for text in texts)
        return any(each and _shares_counter(method, each, arguments) for each in definitions) or any(
            _has_integer_default(method, _stem(each)) and is_step(method, each) for each in arguments
        )

    def _imports_home(self, text: str) -> bool:
        if text not in self._leads_home:
            stem = os.path.splitext(os.path.basename(self._home.source.path))[0]
            statement = rf"(?:from|import) [\w., ]*\b{re.escape(stem)}\b"
            self._leads_home[text] = stem in text and re.search(statement, text) is not None
        return self._leads_home[text]

    def _is_extreme(self, scope: Scope, argument: ast.expr, callee: str) -> bool:
        """A known argument that the check of the callee's own file does not try."""
        value: object
        match argument:
            case ast.Constant():
                value = argument.value
            case (
                ast.UnaryOp(operand=ast.Constant())
                | ast.BinOp(left=ast.Constant(), right=ast.Constant())
                | ast.Name()
            ):
                if isinstance(argument, ast.Name) and not (argument.id.isupper() and len(argument.id) > 1):
                    return False
                try:
                    value = constant(self._project, scope, argument, follow=False)
                except NotConstant:
                    return False
            case _:
                return False
        return type(value) is int and (callee.startswith("_") or not 0 <= value < _LARGE_ARGUMENT)


def _is_on_self(method: Scope, func: ast.expr) -> bool:
    match func:
        case ast.Attribute(value=ast.Name(id=name)):
            return method.positional[:1] == [name]
        case ast.Attribute(value=ast.Call(func=ast.Name(id="super"))):
            return True
    return False


def _shares_counter(scope: Scope, definition: Definition, arguments: list[ast.expr]) -> bool:
    """Whether a counter is passed, or both sides have one of the same name that might have been."""
    is_passed = any(is_step(scope, each) or _has_integer_default(scope, _stem(each)) for each in arguments)
    return is_passed or any(parameter.arg in definition.counters for parameter in scope.parameters)


def is_step(scope: Scope, node: ast.expr) -> bool:
    """Whether `node` is a parameter plus or minus a literal."""
    match node:
        case ast.BinOp(left=ast.Name(id=name), op=ast.Add() | ast.Sub(), right=ast.Constant(value=int())):
            return any(parameter.arg == name for parameter in scope.parameters)
    return False


def _stem(node: ast.expr) -> str:
    node = node.left if isinstance(node, ast.BinOp) else node
    return node.id if isinstance(node, ast.Name) else ""


def _has_integer_default(scope: Scope, name: str) -> bool:
    default = scope.defaults.get(name)
    return isinstance(default, ast.Constant) and type(default.value) is int
