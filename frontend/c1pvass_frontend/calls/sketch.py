"""A rough call graph of one module, which has every edge of the exact one.

Resolving a call is slow, and few functions lie on a cycle. So `x.walk()` is taken here to run any method
called `walk`, and a call is resolved only where its name does not tell.
"""

import ast

from c1pvass_frontend.calls.border import Border
from c1pvass_frontend.calls.invocations import SPECIAL_BUILTINS
from c1pvass_frontend.calls.sites import SiteFinder
from c1pvass_frontend.index.scopes import Binding, Module, Scope
from c1pvass_frontend.index.terms import arguments_of, last_name

_Guess = list[Scope] | None
"""The functions that something may run, or `None` if that takes resolving."""


class Sketch:
    def __init__(self, module: Module, finder: SiteFinder, border: Border) -> None:
        self._module, self._finder, self._border = module, finder, border
        self._members: dict[str, _Guess] = dict.fromkeys((*module.stores, "__class__"))
        for cls in module.classes:
            self._members.update(dict.fromkeys(cls.annotations))
            for name, bindings in cls.bindings.items():
                known, defined = self._members.setdefault(name, []), _defined(bindings)
                if known is not None and defined is not None:
                    known += defined
                else:
                    self._members[name] = None
        self._builtins = {name for name in SPECIAL_BUILTINS if f"__{name}__" in self._members}
        self._names = module.callable_names | self._builtins | {None}
        self._properties = finder.properties(module)

    def callees(self, scope: Scope) -> list[Scope]:
        """Every call in every file comes through here."""
        found: list[Scope] = []
        names, functions, imported = self._names, self._module.function_names, self._module.imported_names
        for call in scope.calls:
            func = call.func
            name = func.id if type(func) is ast.Name else func.attr if type(func) is ast.Attribute else None
            if imported and name and self._border.is_worth_crossing(scope, call, name):
                found += self._resolved(scope, call)
            elif name in names:
                guess = self._called(scope, func)
                found += self._resolved(scope, call) if guess is None else guess
            for each in arguments_of(call) if call.keywords else call.args:
                if type(each) is ast.Name:
                    if each.id in functions:
                        found += self._handed(scope, each)
                elif type(each) is ast.Attribute:
                    if each.attr in functions:
                        found += self._handed(scope, each)
                elif type(each) is ast.Lambda or (
                    type(each) is ast.Call and last_name(each.func) == "partial"
                ):
                    found += self._finder.handed(scope, each)
        return found + self._implicit(scope) if scope.operations or self._properties else found

    def _called(self, scope: Scope, func: ast.expr) -> _Guess:
        if type(func) is ast.Attribute:
            # A method that names itself mostly delegates, and would make a suspect of every namesake.
            return None if func.attr == scope.name else self._members.get(func.attr, [])
        if type(func) is not ast.Name:
            return None
        owner = scope.owner(func.id)
        if func.id in self._builtins:
            return None if owner else self._members[f"__{func.id}__"]
        match owner.bindings[func.id] if owner else []:
            case [Binding(value=Scope(is_class=True, bindings={"__init__": constructors}))]:
                return _defined(constructors)
            case [Binding(kind="value", value=ast.Attribute(attr=name))]:  # As in `write = self.write`.
                return self._members.get(name, [])
            case bindings:
                return _defined(bindings)

    def _resolved(self, scope: Scope, call: ast.Call) -> list[Scope]:
        invocation = self._finder.called(scope, call)
        return [each.scope for each in invocation.targets] if invocation else []

    def _handed(self, scope: Scope, argument: ast.Name | ast.Attribute) -> list[Scope]:
        if isinstance(argument, ast.Attribute):
            guess = self._members.get(argument.attr, [])
        else:
            owner = scope.owner(argument.id)
            bindings = owner.bindings[argument.id] if owner else []
            guess = _defined([each for each in bindings if each.kind != "parameter" and not _is_class(each)])
        return self._finder.handed(scope, argument) if guess is None else guess

    def _implicit(self, scope: Scope) -> list[Scope]:
        found: list[Scope] = []
        properties = self._properties
        reads = [each for each in scope.attributes if each.attr in properties] if properties else []
        for node in (*reads, *scope.operations):
            guess = None
            if type(node) is ast.Attribute:
                guess = self._members.get(node.attr, []) if node.attr in properties else []
            found += (
                [site.callee for site in self._finder.implicit(scope, [node])] if guess is None else guess
            )
        return found


def _defined(bindings: list[Binding]) -> _Guess:
    """The functions, if each binding is a `def`."""
    found = []
    for binding in bindings:
        if type(binding.value) is not Scope or binding.value.is_class:
            return None
        found.append(binding.value)
    return found


def _is_class(binding: Binding) -> bool:
    return isinstance(binding.value, Scope) and binding.value.is_class
