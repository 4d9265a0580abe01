"""The variables of one program, and where each comes from in the source."""

import ast
from collections.abc import Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

from c1pvass_frontend.calls.doubts import Account
from c1pvass_frontend.calls.exposure import escapes
from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.calls.library import INERT
from c1pvass_frontend.calls.natures import library_name, nature_of
from c1pvass_frontend.calls.reflection import set_by_name
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.scopes import Binding, Scope
from c1pvass_frontend.lower.bodies import Reading
from c1pvass_frontend.lower.contexts import stepped_fields
from c1pvass_frontend.lower.ranges import declared_range
from c1pvass_frontend.lower.signatures import Signature, with_adopted
from c1pvass_frontend.lower.splicing import Splicing
from c1pvass_frontend.program.expressions import Const, Variable, VariableKind
from c1pvass_frontend.program.program import Bounds

_NO_BOUNDS = Bounds()


class Origin(NamedTuple):
    """A name in the scope that owns it, or an attribute of a class's instances or of the class itself."""

    scope: Scope
    name: str
    is_attribute: bool = False

    @property
    def key(self) -> str:
        """As `Usage` has it."""
        return f".{self.name}" if self.is_attribute else self.name

    @property
    def bindings(self) -> list[Binding]:
        stores = self.scope.module.stores.get(self.name, []) if not self.scope.is_function else []
        return stores if self.is_attribute else [*self.scope.bindings.get(self.name, []), *stores]


class Variables:
    def __init__(
        self, graph: CallGraph, cycle: Sequence[Scope], callers: Sequence[Scope], body_of: Reading
    ) -> None:
        self.graph = graph
        self.body_of = body_of
        self.escapes = cache(partial(escapes, graph))
        self.set_by_name = cache(partial(set_by_name, graph.names))
        self.numbers = {scope: number for number, scope in enumerate((*cycle, *callers))}
        self.apart = {caller for caller in callers if caller in graph.recursive}
        self.all: list[Variable] = []
        self.owned: dict[int | None, list[Variable]] = {}
        self.origins: dict[Variable, Origin] = {}
        self.cycle, self.account, self.splicing = cycle, Account(), Splicing(graph, cycle)
        self.adopted: dict[Variable, Scope] = {}
        """The parameters that lie in `*args` and `**kwargs`, each with its function."""
        self._signatures: dict[Scope, Signature] = {}
        self.lengths: dict[Variable, Variable | None] = {}
        self._shared: dict[object, Variable] = {}
        self._ranges: dict[Variable, Bounds] = {}
        self.fields = {
            field: self.new(
                ".".join(field), "attribute", None, Origin(definer, field.name, is_attribute=True)
            )
            for field, definer in dict(stepped_fields(cycle)).items()
        }

    @property
    def scopes(self) -> list[Scope]:
        """The procedures' functions, and the helpers that are spliced into them."""
        return [*self.numbers, *self.account.helpers]

    def signature(self, function: Scope) -> Signature:
        if function not in self._signatures:
            own = self._signatures[function] = Signature.of(function)
            if own.vararg or own.kwarg:
                sites = sorted(self.graph.sites(function), key=lambda each: each.callee not in self.numbers)
                wanted = [
                    each for each in sites if each.callee in self.numbers or function not in self.numbers
                ]
                self._signatures[function] = with_adopted(function, wanted, self.signature)
        return self._signatures[function]

    def parameter(self, function: Scope, name: str) -> Variable:
        if name not in self.signature(function).adopted:
            return self.named(function, name)
        if (function, name, "adopted") not in self._shared:
            variable = self._shared[function, name, "adopted"] = self.new(
                name, "name", self.numbers.get(function)
            )
            self.adopted[variable] = function
        return self._shared[function, name, "adopted"]

    def default(self, function: Scope, name: str) -> Const | None:
        default = self.signature(function).defaults.get(name)
        try:
            return Const(constant(self.graph.project, *default)) if default else None
        except NotConstant:
            return None

    @cached_property
    def lends_self(self) -> bool:
        methods = ((scope, scope.method.positional[:1]) for scope in self.numbers if scope.method)
        return any(
            getattr(each, "id", None) in own
            for scope, own in methods
            for call in scope.calls
            for each in call.args
        )

    def new(self, name: str, kind: VariableKind, owner: int | None, origin: Origin | None = None) -> Variable:
        variable = Variable(len(self.all), name, kind, owner)
        self.all.append(variable)
        self.owned.setdefault(owner, []).append(variable)
        if origin:
            self.origins[variable] = origin
        return variable

    def named(self, owner: Scope, name: str) -> Variable:
        if (owner, name) not in self._shared:
            number = self.numbers.get(owner) if owner.is_function else None
            shown = f"{owner.name}.{name}" if owner.is_class else name
            self._shared[owner, name] = self.new(shown, "name", number, Origin(owner, name))
        return self._shared[owner, name]

    def attribute(self, cls: Scope, name: str) -> Variable:
        """The attribute of whichever object is `self`. A call on another object hides it from the callee."""
        if name not in self._shared:
            self._shared[name] = self.new(
                f"self.{name}", "attribute", None, Origin(cls, name, is_attribute=True)
            )
        return self._shared[name]

    def aliases(self, scope: Scope, name: str) -> list[Variable]:
        """The variables that a store to the attribute `name` of an unknown object may change."""
        holders = [each for each in (scope.module.top, *scope.module.classes) if name in each.bindings]
        found = [self.named(holder, name) for holder in holders]
        found += [variable for field, variable in self.fields.items() if field.name == name]
        methods = (each.method for each in (scope, *self.numbers))
        cls = next((method.cls for method in methods if method), None)
        return [*found, self.attribute(cls, name)] if cls else found

    def is_private(self, variable: Variable) -> bool:
        """Whether only the function that owns it assigns it."""
        origin = self.origins.get(variable)
        return origin is None or all(binding.scope is origin.scope for binding in origin.bindings)

    def length(self, variable: Variable) -> Variable | None:
        """The variable for `len(variable)`, if it is a parameter whose length nothing is seen to change."""
        if variable not in self.lengths:
            origin = self.origins.get(variable)
            is_steady = origin is not None and variable.owner is not None and self._keeps_length(origin)
            self.lengths[variable] = (
                self.new(f"len({variable})", "length", variable.owner) if is_steady else None
            )
        return self.lengths[variable]

    def _keeps_length(self, origin: Origin) -> bool:
        scope, name = origin.scope, origin.name
        if scope not in self.numbers or [each.kind for each in origin.bindings] != ["parameter"]:
            return False
        usage = self.graph.usage(scope)
        if name not in usage.measured or name in usage.consumed:
            return False
        own = {
            id(site.node)
            for each in scope.family()
            for site in self.graph.sites(each)
            if site.callee is scope
        }
        lent_to_others = any(
            id(call) not in own and not self._only_reads(scope, call) for call in usage.lent(name)
        )
        has_alias = any(
            isinstance(binding.value, ast.Name) and binding.value.id == name
            for each in scope.family()
            for bindings in each.bindings.values()
            for binding in bindings
            if binding.kind == "value"
        )
        return not lent_to_others and not has_alias

    def _only_reads(self, scope: Scope, call: ast.Call) -> bool:
        """As `", ".join(path)` and `log.debug("%s", path)` do."""
        names = self.graph.names
        if (
            library_name(names, scope, call.func) in INERT
            or self.graph.finder.resolve(names, scope, call).targets
        ):
            return False
        return nature_of(names, scope, call) in ("operation", "message")

    def declared(self, variable: Variable) -> Bounds:
        if variable not in self._ranges:
            self._ranges[variable] = (
                self._declared(self.origins[variable]) if variable in self.origins else _NO_BOUNDS
            )
        return self._ranges[variable]

    def _declared(self, origin: Origin) -> Bounds:
        is_inherited = origin.is_attribute and origin.scope.is_class
        for scope in self.graph.names.classes.lineage(origin.scope) if is_inherited else [origin.scope]:
            if annotation := scope.annotations.get(origin.name):
                values = (each.value for each in scope.bindings.get(origin.name, ()) if scope.is_class)
                default = scope.defaults.get(origin.name) or next(values, None)
                field = default if isinstance(default, ast.Call) else None
                return declared_range(self.graph.project, scope, annotation, field)
        return _NO_BOUNDS
