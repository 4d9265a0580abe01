"""One pass over a module's tree that fills in its scopes.

Every line of every file goes through `_walk`, so it tests for the commonest nodes first. It
keeps its own stack, since a valid tree can be deeper than Python's.
"""

import ast
import builtins
import sys
from collections.abc import Callable
from typing import Any, TypeGuard

from c1pvass_frontend.index.mangling import mangle_attributes, mangled
from c1pvass_frontend.index.scopes import Binding, Comprehension, FunctionNode, Import, Module, Scope
from c1pvass_frontend.index.terms import last_name, literal_type
from c1pvass_frontend.source import Source
from c1pvass_frontend.syntax import CHILD_FIELDS, parse_module
from c1pvass_frontend.syntax.walk import children

_Stack = list[Any]


def index_module(source: Source) -> Module:
    tree = parse_module(source)
    mangle_attributes(source.text, tree.body)
    module = Module(source, tree)
    for scope in module.scopes:  # The list grows as definitions are met.
        _walk(scope)
    for scope in module.scopes:
        for name in scope.declared:
            _hand_to_owner(scope, name)
        if scope.shadows:
            _settle_shadows(scope)
    for cls in module.classes:
        for name in [each for each in cls.bindings if each.startswith("__") and not each.endswith("__")]:
            cls.bindings[mangled(name, cls.name)] = cls.bindings[name]
    return module


def _walk(scope: Scope) -> None:
    body = scope.node.body
    stack: _Stack = body[::-1] if isinstance(body, list) else [body]
    pop, push, extend = stack.pop, stack.append, stack.extend
    add_name, add_attribute, add_call = scope.names.append, scope.attributes.append, scope.calls.append
    name, constant, attribute, call = ast.Name, ast.Constant, ast.Attribute, ast.Call
    statement, leave, branch = ast.Expr, ast.Return, ast.If
    while stack:
        node = pop()
        kind = type(node)
        if kind is name:  # One that is stored into goes to `_bind`, and never onto the stack.
            add_name(node)
        elif kind is constant or node is None:
            continue
        elif kind is attribute:
            add_attribute(node)
            push(node.value)
        elif kind is call:
            add_call(node)
            push(node.func)
            extend(node.args)
            for keyword in node.keywords:
                push(keyword.value)
        elif kind is statement:
            push(node.value)
        elif kind is leave:
            if node.value:
                scope.returns.append(node.value)
                push(node.value)
        elif kind is branch:
            push(node.test)
            extend(node.body)
            extend(node.orelse)
        elif kind in _BINDERS:
            _BINDERS[kind](scope, node, stack)
        else:
            for field in CHILD_FIELDS[kind]:
                child = getattr(node, field)
                if type(child) is list:
                    extend(child)
                else:
                    push(child)


def _bind(binding: Binding, stack: _Stack) -> None:
    kind, scope, target, value = binding
    if type(target) is ast.Name:
        name, places = target.id, scope.bindings
    elif type(target) is ast.Attribute:
        name, places = target.attr, scope.module.stores
        scope.stores.append(target)
        stack.append(target.value)
    else:
        _bind_parts(binding, stack)
        return
    if name in places:
        places[name].append(binding)
    else:
        places[name] = [binding]
    if kind == "value" and type(value) in _MAY_BE_FUNCTION and _names_function(scope.module, value):
        scope.module.function_names.add(name)


def _bind_parts(binding: Binding, stack: _Stack) -> None:
    kind, scope, target, value = binding
    if isinstance(target, (ast.Tuple, ast.List)):
        for part in target.elts:
            _bind(
                Binding(kind, scope, part, value) if kind == "element" else Binding("other", scope, part),
                stack,
            )
    elif isinstance(target, ast.Starred):
        _bind(Binding("other", scope, target.value), stack)
    else:
        stack.append(target)
        if isinstance(target, ast.Subscript):
            scope.item_stores.append(target)
        if kind == "value" and type(value) in (ast.Name, ast.Attribute, ast.Lambda):
            scope.module.insertions.append(binding)


def _names_function(module: Module, value: object) -> bool:
    """A lambda, a partial or an alias. Scopes are walked outside in, so the definitions around are known."""
    if isinstance(value, ast.Call):
        return last_name(value.func) in ("partial", "methodcaller")
    return isinstance(value, ast.Lambda) or last_name(value) in module.function_names


_MAY_BE_FUNCTION = {ast.Lambda, ast.Name, ast.Attribute, ast.Call}


def _bind_name(name: str, binding: Binding) -> None:
    binding.scope.bindings.setdefault(name, []).append(binding)
    if isinstance(binding.value, Import):
        binding.scope.module.imported_names.add(name)


def _hand_to_owner(scope: Scope, name: str) -> None:
    """Move what a scope assigns to a `global` or `nonlocal` name to the scope that owns it."""
    owner = scope.module.top
    if scope.declared[name] == "nonlocal" and scope.parent is not None:
        outer = scope.parent
        while outer.is_class and outer.parent is not None:
            outer = outer.parent
        owner = outer.owner(name) or owner
    if owner is not scope and name in scope.bindings:
        owner.bindings.setdefault(name, []).extend(scope.bindings.pop(name))


def _definition(scope: Scope, node: FunctionNode | ast.ClassDef, stack: _Stack) -> None:
    inner = Scope(node, scope.module, scope)
    scope.children.append(inner)
    scope.module.scopes.append(inner)
    if not isinstance(node, ast.Lambda):
        _bind_name(node.name, Binding("definition", scope, node, inner))
        scope.module.function_names.add(inner.stored_name)
        stack.extend(node.decorator_list)
    if isinstance(node, ast.ClassDef):
        stack.extend(node.bases)
        stack.extend(keyword.value for keyword in node.keywords)
        return
    stack.extend(node.args.defaults)
    stack.extend(node.args.kw_defaults)
    for parameter in inner.parameters:
        inner.bindings[parameter.arg] = [Binding("parameter", inner, parameter)]
        if parameter.annotation:
            inner.annotations[parameter.arg] = parameter.annotation


def _assignment(scope: Scope, node: ast.Assign, stack: _Stack) -> None:
    for target in node.targets:
        if type(target) is ast.Tuple and _are_literals(node.value, len(target.elts)):
            for part, value in zip(target.elts, node.value.elts, strict=True):
                _bind(Binding("value", scope, part, value), stack)
        else:
            _bind(Binding("value", scope, target, node.value), stack)
    stack.append(node.value)


def _are_literals(node: ast.expr, count: int) -> TypeGuard[ast.Tuple]:
    return type(node) is ast.Tuple and len(node.elts) == count and all(map(literal_type, node.elts))


def _annotated(scope: Scope, node: ast.AnnAssign, stack: _Stack) -> None:
    if isinstance(node.target, ast.Name):
        scope.annotations[node.target.id] = node.annotation
        if scope.is_function:
            scope.bindings.setdefault(node.target.id, [])
    elif isinstance(node.target, ast.Attribute) and scope.is_method and scope.parent is not None:
        scope.parent.annotations.setdefault(node.target.attr, node.annotation)
    if node.value:
        _bind(Binding("value", scope, node.target, node.value), stack)
        stack.append(node.value)


def _stepped(scope: Scope, node: ast.AugAssign, stack: _Stack) -> None:
    _bind(Binding("step", scope, node.target, node.value), stack)
    stack.append(node.value)


def _walrus(scope: Scope, node: ast.NamedExpr, stack: _Stack) -> None:
    _bind(Binding("value", scope, node.target, node.value), stack)
    stack.append(node.value)


def _iteration(scope: Scope, node: ast.For | ast.AsyncFor, stack: _Stack) -> None:
    _bind(Binding("element", scope, node.target, node.iter), stack)
    stack.append(node.iter)
    stack.extend(node.body + node.orelse)
    if type(node) is ast.For:
        scope.loops.append(node)


def _while(scope: Scope, node: ast.While, stack: _Stack) -> None:
    scope.loops.append(node)
    stack.extend((node.test, *node.body, *node.orelse))


def _comprehension(scope: Scope, node: Comprehension, stack: _Stack) -> None:
    stack.extend((node.key, node.value) if isinstance(node, ast.DictComp) else (node.elt,))
    for clause in node.generators:
        stack.extend((clause.iter, *clause.ifs))
        targets = [clause.target]
        for target in targets:
            if isinstance(target, ast.Name):
                scope.shadows.append((node, Binding("element", scope, target, clause.iter)))
            elif isinstance(target, ast.Tuple | ast.List):
                targets += target.elts
            elif isinstance(target, ast.Starred):
                targets.append(target.value)
            else:
                _bind(Binding("other", scope, target), stack)


def _settle_shadows(scope: Scope) -> None:
    """Give the scope those of its comprehensions' variables that hide nothing."""
    variables = [(getattr(each[1].target, "id", ""), each) for each in scope.shadows]
    hiding = {name for name, _ in variables if scope.owner(name) or hasattr(builtins, name)}
    scope.module.shadowed |= hiding
    scope.shadows = [each for name, each in variables if name in hiding]
    for name, (_, binding) in variables:
        if name not in hiding:
            scope.bindings.setdefault(name, []).append(binding)


def _import(scope: Scope, node: ast.Import, stack: _Stack) -> None:
    for alias in node.names:
        parts = tuple(alias.name.split("."))
        imported = Import(scope.module, 0, parts if alias.asname else parts[:1])
        _bind_name(alias.asname or parts[0], Binding("import", scope, node, imported))


def _import_from(scope: Scope, node: ast.ImportFrom, stack: _Stack) -> None:
    package = Import(scope.module, node.level, tuple(node.module.split(".")) if node.module else ())
    for alias in node.names:
        imported = package if alias.name == "*" else package.attribute(alias.name)
        _bind_name(alias.asname or alias.name, Binding("import", scope, node, imported))


def _declaration(scope: Scope, node: ast.Global | ast.Nonlocal, stack: _Stack) -> None:
    for name in node.names:
        scope.declared[name] = "global" if isinstance(node, ast.Global) else "nonlocal"


def _capture(scope: Scope, node: Any, stack: _Stack) -> None:
    """An `except ... as name` clause or a pattern: the nodes that bind a bare string."""
    for field, child in ast.iter_fields(node):
        if field in ("name", "rest") and child:
            _bind_name(child, Binding("other", scope, node))
        else:
            stack.extend(child if isinstance(child, list) else [child])


def _deletion(scope: Scope, node: ast.Delete, stack: _Stack) -> None:
    for target in node.targets:
        _bind(Binding("other", scope, target), stack)


def _with_item(scope: Scope, node: ast.withitem, stack: _Stack) -> None:
    if node.optional_vars:
        _bind(Binding("other", scope, node.optional_vars), stack)
    stack.append(node.context_expr)


def _guard(scope: Scope, node: ast.Try | ast.With, stack: _Stack) -> None:
    scope.guards.append(node)
    stack.extend(children([node]))


def _type_alias(scope: Scope, node: Any, stack: _Stack) -> None:
    _bind(Binding("other", scope, node.name), stack)
    stack.append(node.value)


def _yield(scope: Scope, node: ast.Yield | ast.YieldFrom, stack: _Stack) -> None:
    scope.is_generator = True
    stack.append(node.value)


def _raise(scope: Scope, node: ast.Raise, stack: _Stack) -> None:
    scope.raises = True
    stack.extend((node.exc, node.cause))


def _assert(scope: Scope, node: ast.Assert, stack: _Stack) -> None:
    scope.asserts.append(node)
    stack.extend((node.test, node.msg))


_BINDERS: dict[type, Callable[[Scope, Any, _Stack], None]] = {
    **dict.fromkeys((ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef), _definition),
    **dict.fromkeys((ast.For, ast.AsyncFor), _iteration),
    **dict.fromkeys((ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp), _comprehension),
    **dict.fromkeys((ast.ExceptHandler, ast.MatchAs, ast.MatchStar, ast.MatchMapping), _capture),
    **dict.fromkeys((ast.Global, ast.Nonlocal), _declaration),
    **dict.fromkeys((ast.Yield, ast.YieldFrom), _yield),
    **dict.fromkeys((ast.Try, ast.With), _guard),
    ast.While: _while,
    ast.Delete: _deletion,
    ast.withitem: _with_item,
    ast.Assign: _assignment,
    ast.AnnAssign: _annotated,
    ast.AugAssign: _stepped,
    ast.NamedExpr: _walrus,
    ast.Import: _import,
    ast.ImportFrom: _import_from,
    ast.Raise: _raise,
    ast.Assert: _assert,
}
if sys.version_info >= (3, 12):
    _BINDERS[ast.TypeAlias] = _type_alias
