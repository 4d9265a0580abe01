"""Whether a call that leaves the file is worth parsing another file for.

Nearly every file calls something imported, so these tests look only at the call and at the text of the
other file. A wrong guess costs time, or leaves a call opaque; it never costs soundness.
"""

import ast
import os
import re

from c1pvass_frontend.scan.constants import NotConstant, constant
from c1pvass_frontend.scan.excerpts import Definition, definition_in, find_definition
from c1pvass_frontend.scan.names import Names
from c1pvass_frontend.scan.scopes import Import, Scope
from c1pvass_frontend.scan.terms import arguments_of, is_stepped_parameter

_LARGE_ARGUMENT = 100
"""From here up, a literal could make an imported function recurse too deeply."""


class Border:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._project = names.project
        self._home = names.project.home
        self._leads_home: dict[str, bool] = {}
        self._definitions: dict[Import, Definition | None] = {}
        self._base_texts: dict[Scope, list[str]] = {}

    def is_worth_crossing(self, scope: Scope, call: ast.Call, callee: str) -> bool:
        arguments, root = arguments_of(call), call.func
        if not arguments:
            return False
        while type(root) is ast.Attribute:
            root = root.value
        if type(root) is not ast.Name or root.id not in scope.module.imported_names:
            is_own = scope.is_method and _is_on_self(scope, call.func)
            return is_own and self._may_inherit_counter(scope, callee, arguments)
        is_home = scope.module is self._home
        is_extreme = is_home and any(self._is_extreme(scope, each, callee) for each in arguments)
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
        is_back = not is_home and definition.text == self._home.source.text
        return is_counted or is_back or self._imports_home(definition.text)

    def is_inherited_step(self, scope: Scope, call: ast.Call) -> bool:
        """Whether a call is of a short method that steps an attribute, in a base class in another file."""
        method, func = scope.method, call.func
        if method is None or not isinstance(func, ast.Attribute) or not _is_on_self(method, func):
            return False
        return any(each.is_step for each in self._inherited(method, func.attr))

    def _definition(self, name: Import) -> Definition | None:
        if name not in self._definitions:
            self._definitions[name] = find_definition(self._project, name)
        return self._definitions[name]

    def _may_inherit_counter(self, method: Scope, callee: str, arguments: list[ast.expr]) -> bool:
        steps = [each for each in arguments if is_stepped_parameter(method, each)]
        if not steps and not any(_stem(each) in method.positional[1:] for each in arguments):
            return False
        return any(_has_integer_default(method, _stem(each)) for each in steps) or any(
            _shares_counter(method, each, arguments) for each in self._inherited(method, callee)
        )

    def _inherited(self, method: Scope, name: str) -> list[Definition]:
        cls = method.parent
        assert cls and cls.parent and isinstance(cls.node, ast.ClassDef)
        if cls not in self._base_texts:
            bases = (each for base in cls.node.bases for each in self._names.meanings(cls.parent, base))
            self._base_texts[cls] = [self._project.text(each) for each in bases if isinstance(each, Import)]
        return [each for text in self._base_texts[cls] if (each := definition_in(text, name, is_method=True))]

    def _imports_home(self, text: str) -> bool:
        if text not in self._leads_home:
            stem = os.path.splitext(os.path.basename(self._home.source.path))[0]
            statement = rf"(?:from|import) [\w., ]*\b{re.escape(stem)}\b"
            self._leads_home[text] = stem in text and re.search(statement, text) is not None
        return self._leads_home[text]

    def _is_extreme(self, scope: Scope, argument: ast.expr, callee: str) -> bool:
        """A known argument that the check of the callee's own file does not try."""
        match argument:
            case ast.Constant() | ast.UnaryOp(operand=ast.Constant()) | ast.BinOp(left=ast.Constant()):
                pass
            case ast.Name(id=name) if name.isupper() and len(name) > 1:
                pass
            case _:
                return False
        try:
            value = constant(self._project, scope, argument, follow=False)
        except NotConstant:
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
    is_passed = any(
        is_stepped_parameter(scope, each) or _has_integer_default(scope, _stem(each)) for each in arguments
    )
    return is_passed or any(parameter.arg in definition.counters for parameter in scope.parameters)


def _stem(node: ast.expr) -> str:
    node = node.left if isinstance(node, ast.BinOp) else node
    return node.id if isinstance(node, ast.Name) else ""


def _has_integer_default(scope: Scope, name: str) -> bool:
    default = scope.defaults.get(name)
    return isinstance(default, ast.Constant) and type(default.value) is int
