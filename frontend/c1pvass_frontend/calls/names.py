"""What a name or an attribute stands for: a small, flow-insensitive points-to analysis.

Every binding of a name counts, so a name that is bound to a function and also to something
unknown gives `[Function, None]`: a call of it may run the function, but need not.
"""

import ast
from collections.abc import Mapping

from c1pvass_frontend.calls.meanings import Class, Function, Instance, Meaning, MethodCaller, Table, Text
from c1pvass_frontend.index.decorators import decorator_names, external_name, is_overload, is_property
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Binding, Import, Module, Scope

_MOST_NESTING = 12
_MOST_BINDINGS = 8
_UNKNOWN: list[Meaning] = [None]


class Names:
    """Resolves within each file, or, if it `follows_imports`, through the project."""

    def __init__(
        self,
        project: Project,
        follows_imports: bool,
        given: Mapping[tuple[Scope, str], list[Meaning]] | None = None,
    ) -> None:
        """`given` fixes what some parameters stand for, as they do in one call of a helper."""
        self.project = project
        self.follows_imports = follows_imports
        self._known: dict[object, list[Meaning]] = dict((given or {}).items())
        self._lineages: dict[Scope, list[Scope]] = {}
        self._nesting = 0

    def meanings(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        if self._nesting > _MOST_NESTING:
            return _UNKNOWN
        self._nesting += 1
        try:
            return self._meanings(scope, node)
        finally:
            self._nesting -= 1

    def _meanings(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        if type(node) is ast.Name:
            owner = scope.owner(node.id)
            return self._variable(owner, node.id) if owner else _UNKNOWN
        match node:
            case ast.Attribute(value=value, attr=name):
                return [found for base in self.meanings(scope, value) for found in self.attribute(base, name)]
            case ast.Call():
                return self._result(scope, node)
            case ast.Subscript(value=value):
                return self._elements(scope, value)
            case ast.Lambda():
                child = scope.child(node)
                return [Function(child)] if child else _UNKNOWN
            case ast.IfExp(body=first, orelse=second) | ast.BoolOp(values=[first, second]):
                return self.meanings(scope, first) + self.meanings(scope, second)
            case ast.Dict(values=values) | ast.Tuple(elts=values) | ast.List(elts=values):
                return [Table(scope, tuple(values))]
        return self._joined(scope, node)

    def _variable(self, owner: Scope, name: str) -> list[Meaning]:
        key = owner, name
        if key not in self._known:
            self._known[key] = _UNKNOWN  # A binding may mention its own name.
            self._known[key] = self._bound(owner.bindings[name], name)
        return self._known[key]

    def _bound(self, bindings: list[Binding], name: str) -> list[Meaning]:
        bindings = [
            each for each in bindings if not (isinstance(each.value, Scope) and is_overload(each.value))
        ]
        if len(bindings) > _MOST_BINDINGS:
            return _UNKNOWN
        found = dict.fromkeys(meaning for binding in bindings for meaning in self._binding(binding, name))
        return list(found) or _UNKNOWN

    def _binding(self, binding: Binding, name: str) -> list[Meaning]:
        value = binding.value
        if isinstance(value, Scope):
            return [Class(value) if value.is_class else Function(value)]
        if isinstance(value, Import):
            return self._imported(value)
        if binding.kind == "parameter":
            return self._parameter(binding.scope, name)
        if binding.kind == "value" and value:
            return [each for each in self.meanings(binding.scope, value) if not _comes_later(each, binding)]
        if binding.kind == "element" and value:
            return self._elements(binding.scope, value)
        return _UNKNOWN

    def _parameter(self, function: Scope, name: str) -> list[Meaning]:
        if function.is_method and function.parent and function.positional[:1] == [name]:
            decorators = decorator_names(function)
            if "classmethod" in decorators or function.name in ("__new__", "__init_subclass__"):
                return [Class(function.parent, exact=False)]
            if "staticmethod" not in decorators:
                return [Instance(function.parent, is_self=True)]
        return self._annotated(function, name)

    def _annotated(self, scope: Scope, name: str) -> list[Meaning]:
        """Instances of the classes that an annotation mentions. Annotations can lie, so it stays open."""
        annotation = scope.annotations.get(name)
        classes = self.classes_in(scope, annotation) if annotation else []
        return [*(Instance(each, is_self=False) for each in classes), None]

    def classes_in(self, scope: Scope, annotation: ast.expr) -> list[Scope]:
        words = set()
        for node in ast.walk(annotation):
            if isinstance(node, ast.Name):
                words.add(node.id)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                words.update("".join(c if c.isalnum() or c == "_" else " " for c in node.value).split())
        return [each for each in scope.module.classes if each.name in words]

    def _imported(self, name: Import) -> list[Meaning]:
        loaded = self.project.load(name) if self.follows_imports else None
        if loaded is None or not loaded[1]:
            return [name]
        module, (first, *rest) = loaded
        found = self._global(module, first)
        for part in rest:
            found = [each for base in found for each in self.attribute(base, part)]
        return found

    def _global(self, module: Module, name: str) -> list[Meaning]:
        return self._variable(module.top, name) if name in module.top.bindings else _UNKNOWN

    def _elements(self, scope: Scope, container: ast.expr) -> list[Meaning]:
        """A table may have been added to, so its listed values are never all."""
        tables = [table for table in self.meanings(scope, container) if isinstance(table, Table)]
        return [*(each for table in tables for each in self._values(table)), None]

    def _values(self, table: Table) -> list[Meaning]:
        if table not in self._known:
            self._known[table] = []  # A value may be taken from the table itself.
            found = (each for value in table.values for each in self.meanings(table.scope, value) if each)
            self._known[table] = list(dict.fromkeys(found))
        return self._known[table]

    def _joined(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        """A string made of a prefix and something else, which may be one of a table's words."""
        text = _text(node)
        match node:
            case (
                ast.JoinedStr(values=[_, ast.FormattedValue(value=rest)])
                | ast.BinOp(op=ast.Add(), right=rest)
            ) if text and text.prefix:
                words = [each for each in self.meanings(scope, rest) if isinstance(each, Text) and each.whole]
                if len(words) > 2:  # Fewer are a fallback beside something unknown.
                    return [*(each._replace(prefix=text.prefix + each.prefix) for each in words), None]
        return [text]

    def _result(self, scope: Scope, call: ast.Call) -> list[Meaning]:
        args = call.args
        match external_name(scope, call.func):
            case "super" if (method := scope.method) and method.parent and self._is_plain_super(scope, call):
                return [Instance(method.parent, is_self=True, after=method.parent)]
            case "type" if len(args) == 1:
                return [
                    each
                    for base in self.meanings(scope, args[0])
                    for each in self.attribute(base, "__class__")
                ]
            case "getattr" if len(args) > 1:
                fallback = self.meanings(scope, args[2]) if len(args) > 2 else []
                return (
                    self.named_attributes(self.meanings(scope, args[0]), self.meanings(scope, args[1]))
                    + fallback
                )
            case "functools.partial" if args:
                return [
                    preset(each, scope, args[1:], call.keywords) for each in self.meanings(scope, args[0])
                ]
            case "operator.methodcaller" if args:
                return [MethodCaller(scope, call)]
        if isinstance(call.func, ast.Attribute) and call.func.attr == "get" and args:
            fallback = self.meanings(scope, args[1]) if len(args) > 1 else []
            return self._elements(scope, call.func.value) + fallback
        if text := _text(call):
            return [text]
        callees = self.meanings(scope, call.func)
        return [Instance(each.scope, is_self=False) if isinstance(each, Class) else None for each in callees]

    def _is_plain_super(self, scope: Scope, call: ast.Call) -> bool:
        method = scope.method
        return not call.args or (
            method is not None
            and method.parent is not None
            and self.meanings(scope, call.args[0]) == [Class(method.parent)]
        )

    def named_attributes(self, bases: list[Meaning], names: list[Meaning]) -> list[Meaning]:
        """What `getattr(base, name)` may give."""
        found: list[Meaning] = []
        for base in bases:
            for name in names:
                if isinstance(name, Text) and name.whole:
                    found += self.attribute(base, name.prefix)
                    continue
                found.append(None)
                if isinstance(name, Text) and isinstance(base, Instance | Class):
                    classes = [*self.lineage(base.scope), *self.subclasses(base.scope)]
                    members = {member for each in classes for member in each.bindings if name.matches(member)}
                    found += [each for member in sorted(members) for each in self.attribute(base, member)]
        return found

    def attribute(self, base: Meaning, name: str) -> list[Meaning]:
        if isinstance(base, Import):
            return self._imported(base.attribute(name))
        if not isinstance(base, Instance | Class):
            return _UNKNOWN
        if name == "__class__" and isinstance(base, Instance):
            return [Class(base.scope, exact=False)]
        found = [_bound_to(base, member) for member in self.members(base, name)]
        stores = base.scope.module.stores.get(name)
        if stores and isinstance(base, Instance):
            key = base.scope, f".{name}"
            if key not in self._known:
                self._known[key] = _UNKNOWN
                self._known[key] = self._stored(base.scope, name, stores, bool(found))
            found += self._known[key]
        elif stores or (found and base.scope.module.may_replace(name)):
            found.append(None)
        return found or self._annotated(base.scope, name)

    def _stored(self, cls: Scope, name: str, stores: list[Binding], is_member: bool) -> list[Meaning]:
        """What the instances of `cls` are given for an attribute; other classes' methods do not count."""
        kin = {*self.lineage(cls), *self.subclasses(cls)}
        own = [store for store in stores if (method := store.scope.method) and method.parent in kin]
        others = [store for store in stores if store not in own and not is_store_on_self(store)]
        if is_member and not own and not others:
            return []
        return [*self._bound(own, name), *self._annotated(cls, name)]

    def members(self, base: Instance | Class, name: str) -> list[Meaning]:
        """What the class, and each known subclass that `base` may really be, defines for a name."""
        lineage = self.lineage(base.scope)
        overriding: list[Scope] = []
        if isinstance(base, Instance) and base.after:
            lineage = lineage[1:]
        elif not (isinstance(base, Class) and base.exact):
            overriding = self.subclasses(base.scope, defining=name)
        definer = next((each for each in lineage if name in each.bindings), None)
        found = [meaning for each in overriding for meaning in self._variable(each, name)]
        if definer is None:
            return [*found, None] if found else []
        return self._variable(definer, name) + found

    def lineage(self, cls: Scope) -> list[Scope]:
        """The class and its known bases, in the order in which members are looked up."""
        if cls not in self._lineages:
            self._lineages[cls] = [cls]
            assert isinstance(cls.node, ast.ClassDef) and cls.parent
            plain = [base.value if isinstance(base, ast.Subscript) else base for base in cls.node.bases]
            bases = [
                each for base in plain for each in self.meanings(cls.parent, base) if isinstance(each, Class)
            ]
            order = [each for base in bases if base.scope is not cls for each in self.lineage(base.scope)]
            # A base that several others share comes after the last of them.
            self._lineages[cls] = [cls, *reversed(dict.fromkeys(reversed(order)))]
        return self._lineages[cls]

    def subclasses(self, cls: Scope, defining: str | None = None) -> list[Scope]:
        """Those in the class's own file and in the file being linted."""
        candidates = [
            each
            for module in dict.fromkeys((cls.module, self.project.home))
            for each in module.classes_defining(defining)
        ]
        return [each for each in candidates if each is not cls and cls in self.lineage(each)]


def _comes_later(meaning: Meaning, binding: Binding) -> bool:
    """In `old = f` followed by a new `def f`, the alias keeps the first one."""
    return (
        isinstance(meaning, Function)
        and isinstance(binding.value, ast.Name)
        and meaning.scope.parent is binding.scope
        and not binding.scope.is_function
        and meaning.scope.position[1] > binding.value.lineno
    )


def is_store_on_self(store: Binding) -> bool:
    method, target = store.scope.method, store.target
    return (
        method is not None
        and isinstance(target, ast.Attribute)
        and isinstance(target.value, ast.Name)
        and method.positional[:1] == [target.value.id]
    )


def preset(meaning: Meaning, scope: Scope, args: list[ast.expr], keywords: list[ast.keyword]) -> Meaning:
    """The function with these arguments, which are written in `scope`, filled in."""
    if not isinstance(meaning, Function) or meaning.preset_in:
        return None
    return meaning._replace(args=tuple(args), keywords=tuple(keywords), preset_in=scope)


def _bound_to(base: Instance | Class, member: Meaning) -> Meaning:
    if not isinstance(member, Function) or member.receiver:
        return member
    decorators = decorator_names(member.scope)
    if (
        is_property(member.scope)
        or _is_abstract(member.scope)
        or not decorators.isdisjoint((".setter", ".deleter"))
    ):
        return None
    if "classmethod" in decorators:
        return member._replace(receiver=Class(base.scope, exact=False))
    if "staticmethod" in decorators or isinstance(base, Class):
        return member
    return member._replace(receiver=base)


def _is_abstract(method: Scope) -> bool:
    """What runs in its place is some subclass's, which may be in a file that is not in view."""
    match method.node:
        case ast.FunctionDef(body=[*_, last]) | ast.AsyncFunctionDef(body=[*_, last]) if (
            len(method.calls) < 3
        ):
            is_refused = isinstance(last, ast.Raise) and any(
                each.id == "NotImplementedError" for each in method.names
            )
            is_marked = bool(method.decorators) and "abc.abstractmethod" in decorator_names(method)
            return (is_refused and len(method.node.body) < 3) or (is_marked and not method.calls)
    return False


def _text(node: ast.expr) -> Text | None:
    """What is known of a string that is built from a literal."""
    match node:
        case ast.Constant(value=str(text)):
            return Text(text, "", whole=True)
        case ast.BinOp(left=ast.Constant(value=str(text)), op=ast.Mod()):
            prefix, suffix = text.partition("%")[0], text.rpartition("%")[2][1:]
        case ast.Call(func=ast.Attribute(value=ast.Constant(value=str(text)), attr="format")):
            prefix, suffix = text.partition("{")[0], text.rpartition("}")[2]
        case ast.BinOp(left=first, op=ast.Add(), right=last) | ast.JoinedStr(values=[first, *_, last]):
            prefix, suffix = _literal(first), _literal(last)
        case _:
            return None
    return Text(prefix, suffix, whole=False) if prefix or suffix else None


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
