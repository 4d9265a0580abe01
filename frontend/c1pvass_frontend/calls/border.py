"""Whether a call that leaves the file is worth parsing another file for.

Nearly every file calls something imported, so these tests look only at the call and at the text of the
other file. A wrong guess costs time, or leaves a call opaque; it never costs soundness.
"""

import ast
import os
import re

from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.excerpts import Definition, definition_in, find_definition
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import arguments_of, called_name, is_stepped_parameter, literal_type

_LARGE_ARGUMENT = 100
"""From here up, a literal could make an imported function recurse too deeply."""


class Border:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._project = names.project
        self._home = names.project.home
        self._leads_home: dict[str, bool] = {}
        self._definitions: dict[object, Definition | None] = {}
        self._base_texts: dict[Scope, list[str]] = {}

    def is_worth_crossing(self, scope: Scope, call: ast.Call, callee: str) -> bool:
        root = call.func
        while type(root) is ast.Attribute:
            root = root.value
        if type(root) is not ast.Name or root.id not in scope.module.imported_names:
            is_own = root is not call.func and scope.is_method and _is_on_self(scope, call.func)
            return is_own and self._may_inherit_counter(scope, callee, arguments_of(call))
        definition = self._called(scope, call.func, root.id)
        if definition is None or not (arguments := arguments_of(call)):
            return False
        is_home = scope.module is self._home
        extremes = (each for each in arguments if is_home and self._is_extreme(scope, each, callee))
        if any(extremes) and definition.may_recurse:
            return True
        if not _shares_counter(scope, definition, arguments):
            return False
        # A cycle has to import its way back. One that takes a detour is followed for a count with a default.
        is_back = not is_home and definition.text == self._home.source.text
        return _passes_default(scope, arguments) or is_back or self._imports_home(definition.text)

    def is_inherited_step(self, scope: Scope, call: ast.Call) -> bool:
        """Whether a call is of a short method that steps an attribute, in a base class in another file."""
        method, func = scope.method, call.func
        if method is None or not isinstance(func, ast.Attribute) or not _is_on_self(method, func):
            return False
        return any(each.is_step for each in self._inherited(method, func.attr))

    def _called(self, scope: Scope, func: ast.expr, root: str) -> Definition | None:
        key = (scope.owner(root), root) if type(func) is ast.Name else func
        if key not in self._definitions:
            name = self._names.meanings(scope, func)[0]
            self._definitions[key] = (
                find_definition(self._project, name) if isinstance(name, Import) else None
            )
        return self._definitions[key]

    def _may_inherit_counter(self, method: Scope, callee: str, arguments: list[ast.expr]) -> bool:
        steps = [each for each in arguments if is_stepped_parameter(method, each)]
        if not steps and not any(_stem(each) in method.positional[1:] for each in arguments):
            return False
        return _passes_default(method, steps) or any(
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
        if type(argument) is ast.Name:
            may_be_known = argument.id.isupper() and len(argument.id) > 1
        else:
            may_be_known = literal_type(argument.left if type(argument) is ast.BinOp else argument) is int
        if not may_be_known:
            return False
        try:
            value = constant(self._project, scope, argument, follow=False)
        except NotConstant:
            return False
        return type(value) is int and (callee.startswith("_") or not 0 <= value < _LARGE_ARGUMENT)


def _is_on_self(method: Scope, func: ast.expr) -> bool:
    if type(func) is not ast.Attribute:
        return False
    base = func.value
    return method.positional[:1] == [base.id] if type(base) is ast.Name else called_name(base) == "super"


def _shares_counter(scope: Scope, definition: Definition, arguments: list[ast.expr]) -> bool:
    """Whether a counter is passed, or both sides have one of the same name that might have been."""
    return (
        _passes_default(scope, arguments)
        or any(is_stepped_parameter(scope, each) for each in arguments if type(each) is ast.BinOp)
        or not definition.counters.isdisjoint([parameter.arg for parameter in scope.parameters])
    )


def _passes_default(scope: Scope, arguments: list[ast.expr]) -> bool:
    """Whether one is a parameter that has an integer default, perhaps stepped."""
    if not scope.signature.defaults and not scope.signature.kw_defaults:
        return False
    given = (scope.defaults.get(_stem(each)) for each in arguments)
    return any(isinstance(each, ast.Constant) and type(each.value) is int for each in given)


def _stem(node: ast.expr) -> str:
    node = node.left if isinstance(node, ast.BinOp) else node
    return node.id if isinstance(node, ast.Name) else ""
