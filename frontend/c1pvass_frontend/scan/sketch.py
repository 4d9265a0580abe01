"""A rough call graph of one module, which has every edge of the exact one.

Resolving a call is slow, and few functions lie on a cycle. So `x.walk()` is taken here to run any method
called `walk`. Only a name that is bound by something other than `def` is resolved.
"""

import ast
from collections.abc import Iterable

from c1pvass_frontend.scan.border import Border
from c1pvass_frontend.scan.invocations import SPECIAL_BUILTINS, handed_functions
from c1pvass_frontend.scan.names import Names
from c1pvass_frontend.scan.scopes import Binding, Scope
from c1pvass_frontend.scan.sites import SiteFinder
from c1pvass_frontend.scan.terms import arguments_of


class Sketch:
    def __init__(self, names: Names, finder: SiteFinder, border: Border) -> None:
        self._names, self._finder, self._border = names, finder, border
        module = self._module = names.project.home
        self._methods: dict[str, list[Scope]] = {}
        self._aliases = set(module.stores)
        """The attributes that may hold something other than the method of that name."""
        for cls in module.classes:
            self._aliases.update(cls.annotations)
            for name, bindings in cls.bindings.items():
                if (defined := _defined(bindings)) is None:
                    self._aliases.add(name)
                else:
                    self._methods.setdefault(name, []).extend(defined)
        self._properties = finder.properties(module)

    def callees(self, scope: Scope) -> list[Scope]:
        """Every call in every file comes through here."""
        found: list[Scope] = []
        module = self._module
        callables, functions, imported = module.callable_names, module.function_names, module.imported_names
        for call in scope.calls:
            func = call.func
            name = func.id if type(func) is ast.Name else func.attr if type(func) is ast.Attribute else None
            named: Iterable[Scope] | None = ()
            if name is None or name in callables:
                named = self._named(scope, func)
            if name in SPECIAL_BUILTINS and named is not None:
                named = (
                    None
                    if f"__{name}__" in self._aliases
                    else [*named, *self._methods.get(f"__{name}__", ())]
                )
            if named is None or (imported and name and self._border.is_worth_crossing(scope, call, name)):
                invocation = self._finder.called(scope, call)
                named = [each.scope for each in invocation.targets] if invocation else ()
            found += named
            for argument in arguments_of(call):
                if type(argument) is ast.Name:
                    if argument.id in functions:
                        found += self._handed(scope, argument)
                elif type(argument) is ast.Attribute:
                    if argument.attr in functions:
                        found += self._handed(scope, argument)
                elif type(argument) is ast.Call or type(argument) is ast.Lambda:
                    found += [each.scope for each in handed_functions(self._names, scope, argument)]
        if scope.operations or self._properties:
            found += self._implicit(scope)
        return found

    def _named(self, scope: Scope, node: ast.expr) -> list[Scope] | None:
        """The functions that it may stand for, or `None` if its name does not tell."""
        if type(node) is ast.Attribute:
            # A method that names itself mostly delegates, and would make a suspect of every namesake.
            is_unsure = node.attr in self._aliases or node.attr == scope.name
            return None if is_unsure else self._methods.get(node.attr, [])
        if type(node) is ast.Name:
            owner = scope.owner(node.id)
            return _defined(owner.bindings[node.id]) if owner else []
        return None

    def _handed(self, scope: Scope, argument: ast.expr) -> list[Scope]:
        named = self._named(scope, argument)
        return (
            [each.scope for each in handed_functions(self._names, scope, argument)]
            if named is None
            else named
        )

    def _implicit(self, scope: Scope) -> list[Scope]:
        found: list[Scope] = []
        others: list[ast.expr] = []
        for node in (*scope.attributes, *scope.operations) if self._properties else scope.operations:
            if type(node) is not ast.Attribute:
                others.append(node)
            elif node.attr in self._properties:
                if node.attr in self._aliases:
                    others.append(node)
                else:
                    found += self._methods.get(node.attr, ())
        return found + [site.callee for site in self._finder.implicit(scope, others)] if others else found


def _defined(bindings: list[Binding]) -> list[Scope] | None:
    """The functions, if each binding is a `def`."""
    found = []
    for binding in bindings:
        if type(binding.value) is not Scope or binding.value.is_class:
            return None
        found.append(binding.value)
    return found
