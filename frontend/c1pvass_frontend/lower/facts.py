"""What the rest of the file says about a variable: its type, how it is set up, and who else writes it."""

import ast
from collections.abc import Collection

from c1pvass_frontend.calls.names import is_store_on_self
from c1pvass_frontend.calls.reflection import ANY_NAME
from c1pvass_frontend.calls.writers import indirect_writes
from c1pvass_frontend.index.annotations import allows_none
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Binding, Scope
from c1pvass_frontend.index.terms import is_integer_literal, last_name
from c1pvass_frontend.lower.variables import Origin, Variables
from c1pvass_frontend.lower.writes import Writes
from c1pvass_frontend.program.expressions import Const, Opaque, Variable
from c1pvass_frontend.program.program import Facts

_NO_FACTS = Facts()
_FIELD_MAKERS = ("field", "ib", "attrib")


def facts_about(
    variables: Variables, variable: Variable, writes: Writes, runs_later: Collection[Scope]
) -> Facts:
    """`runs_later` holds the functions that may be resumed at any opaque call."""
    origin, narrowed = variables.origins.get(variable), writes.narrowed.get(variable)
    if variable in variables.adopted:
        return Facts(initial=variables.default(variables.adopted[variable], variable.name), is_rebound=True)
    if variable.kind == "length":
        return Facts(is_integer=True, outside_writes=(Opaque(),) if not narrowed or narrowed.places else ())
    if origin is None:
        return _NO_FACTS
    graph = variables.graph
    bindings = _bindings(variables, origin)
    setups = [binding for binding in bindings if _is_setup(origin, binding)]
    later = [each for each in bindings if each not in setups]
    users = variables.scopes if not origin.scope.is_function else [origin.scope]
    outside = [_written(variables, each) for each in later if each.scope in runs_later]
    if not variables.set_by_name(origin.scope).isdisjoint((origin.name, ANY_NAME)):
        outside.append(Opaque())
    if origin.is_attribute and not setups and not _is_started_here(variables, origin, bindings):
        outside.append(Opaque())  # It is another class's, which may do anything with it.
    if outside:
        writes.anywhere.add(variable)
    if narrowed:
        for writer in narrowed.writers:
            own = [each for each in later if each.scope.node is writer.node]
            is_plain = bool(own) and not any(indirect_writes(writer, origin.name))
            outside += [_written(variables, each) for each in own] if is_plain else [Opaque()]
    elif later:
        analysed = set(variables.scopes)
        outside += [
            _written(variables, each)
            for each in later
            if each.scope not in analysed or variables.escapes(each.scope)
        ]
    usages = [graph.usage(scope) for scope in users]
    key = f".{origin.name}" if origin.scope.is_class else origin.key
    is_other = any(key in usage.others for usage in usages)
    initials = {_initial(variables, binding, origin.name) for binding in _first(origin, setups)}
    initial = initials.pop() if len(initials) == 1 else None
    is_number = (
        initial is not None
        and type(initial.value) is int
        and (bool(later) or (origin.is_attribute and any(key in usage.ordered for usage in usages)))
    )
    return Facts(
        is_integer=False if is_other else is_number or any(key in usage.integers for usage in usages) or None,
        is_annotated=origin.name in origin.scope.annotations and not is_other,
        is_optional=allows_none(origin.scope.annotations.get(origin.name)),
        initial=initial,
        is_free=len(setups) == 1 and _is_passed_in(setups[0]),
        is_lent=origin.is_attribute and not origin.name.startswith("_") and variables.lends_self,
        is_rebound=len(bindings) > 1,
        outside_writes=(Opaque(),) if Opaque() in outside else tuple(dict.fromkeys(outside)),
        declared=variables.declared(variable),
        is_index=any(key in usage.indexes for usage in usages),
    )


def _bindings(variables: Variables, origin: Origin) -> list[Binding]:
    """An unrelated class's own attribute of the same name does not count."""
    if not origin.is_attribute:
        return [
            each
            for each in origin.bindings
            if not is_store_on_self(each) or each.scope.parent is origin.scope
        ]
    if not origin.scope.is_class:
        return origin.bindings
    methods = [method for scope in variables.numbers if (method := scope.method)]
    classes = [origin.scope, *(method.cls for method in methods if method.cls)]
    kin = dict.fromkeys(each for cls in classes for each in variables.graph.names.classes.kin(cls))
    modules = dict.fromkeys(each.module for each in (*kin, *variables.account.helpers))
    stores = [store for module in modules for store in module.stores.get(origin.name, ())]
    own = [
        each
        for each in stores
        if not is_store_on_self(each) or getattr(each.scope.method, "cls", None) in kin
    ]
    return [*(binding for cls in kin for binding in cls.bindings.get(origin.name, ())), *own]


def _is_started_here(variables: Variables, origin: Origin, bindings: list[Binding]) -> bool:
    has_bases = not origin.scope.is_class or not variables.graph.names.classes.is_whole(origin.scope)
    return not has_bases and any(each.kind == "value" and is_integer_literal(each.value) for each in bindings)


def _is_setup(origin: Origin, binding: Binding) -> bool:
    """Whether a binding runs before any analysed call that sees the variable, and so never during one."""
    if origin.is_attribute and binding.scope.name in CONSTRUCTORS:
        return is_store_on_self(binding)
    return binding.scope is origin.scope or not binding.scope.is_function


def _first(origin: Origin, setups: list[Binding]) -> list[Binding]:
    """A constructor has the last word over the class's body."""
    constructed = [each for each in setups if origin.is_attribute and each.scope.is_function]
    return [binding for binding in setups if binding.kind == "parameter"] or constructed or setups


def _initial(variables: Variables, binding: Binding, name: str) -> Const | None:
    scope, value = binding.scope, binding.value if binding.kind == "value" else None
    if binding.kind == "parameter" and scope.parent:
        scope, value = scope.parent, scope.defaults.get(name)
    elif scope.name in CONSTRUCTORS and scope.parent and _is_passed_in(binding):
        scope, value = scope.parent, scope.defaults.get(last_name(value) or "")
    if (
        isinstance(value, ast.Call)
        and (maker := (last_name(value.func) or "").lower())
        and (maker in _FIELD_MAKERS or maker.endswith("field"))
    ):
        value = next(
            (each.value for each in value.keywords if each.arg == "default"), next(iter(value.args), None)
        )
    if not isinstance(value, ast.expr):
        return None
    try:
        return Const(constant(variables.graph.project, scope, value, follow=not _is_plain_local(binding)))
    except NotConstant:
        return None


def _is_plain_local(binding: Binding) -> bool:
    """No call starts with its value, so that is not worth parsing another file for."""
    scope, target = binding.scope, binding.target
    return (
        scope.is_function
        and not scope.children
        and isinstance(target, ast.Name)
        and target.id in scope.bindings
    )


def _written(variables: Variables, binding: Binding) -> Const | Opaque:
    """Following each flag through both of its values would multiply the states, and tell next to nothing."""
    value = _initial(variables, binding, "")
    return value if value and type(value.value) is int else Opaque()


def _is_passed_in(binding: Binding) -> bool:
    if binding.kind == "parameter":
        return not binding.scope.is_private
    value = binding.value
    return isinstance(value, ast.Name) and [
        each.kind for each in binding.scope.bindings.get(value.id, ())
    ] == ["parameter"]
