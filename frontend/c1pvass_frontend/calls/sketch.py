"""A rough call graph of one module, in which every cycle of the exact one is a cycle too.

Resolving a call is slow, and few functions lie on a cycle. So a function is taken here to run whatever it
mentions: `x.walk` stands for any method called `walk`, and `TABLE` for all that its value mentions. Calls
are resolved only where names do not tell.
"""

import ast
from collections.abc import Callable, Iterable, Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.conventions import is_loose_method, plugins_for
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.likely import is_call_on_kin
from c1pvass_frontend.calls.meanings import Function
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.neighbours import Neighbours
from c1pvass_frontend.calls.sites import SiteFinder
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Binding, Import, Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name
from c1pvass_frontend.syntax import descendants

Node = Scope | str
"""A scope, or a key as `terms` gives them."""

_MAKERS = ("__new__", *CONSTRUCTORS)
_REFLECTION = {"getattr", "methodcaller", "globals"}
_MAY_HOLD_FUNCTIONS = {
    ast.Name, ast.Attribute, ast.Lambda, ast.Call, ast.Dict, ast.List, ast.Tuple, ast.Set, ast.IfExp,
    ast.BoolOp, ast.Subscript,
}  # fmt: skip
_MOST_ABROAD = 50


class Sketch:
    def __init__(
        self,
        names: Names,
        neighbours: Neighbours,
        finder: SiteFinder,
        callees: Callable[[Scope], list[Scope]],
    ) -> None:
        self._names, self._neighbours, self._finder, self._callees = names, neighbours, finder, callees
        self._module = names.project.home
        self.edges: dict[Node, list[Node]] = {}
        self._add_definitions()
        self._add_values()
        self._add_scopes()
        self._add_plugins()
        self._add_implicit_calls()
        self._add_inherited_calls()
        self._add_imported_calls()
        self._add_other_files()

    def successors(self, node: Node) -> list[Node]:
        return self.edges.get(node, [])

    def suspects(self) -> list[Scope]:
        edges = self.edges
        components = graphs.cycles(filter(edges.get, edges), lambda node: filter(edges.get, edges[node]))
        return [each for component in components for each in component if isinstance(each, Scope)]

    def _add(self, node: Node, successors: Iterable[Node]) -> None:
        self.edges.setdefault(node, []).extend(successors)

    def _add_definitions(self) -> None:
        for scope in self._module.scopes[1:]:
            assert scope.parent
            stands_for: list[Node] = [scope]
            if scope.is_class:
                stands_for = [each for each in scope.children if each.name in _MAKERS]
                stands_for += [key for each in bases_of(scope) for key in self._keys(scope, each)]
                self._add(scope, stands_for)
            for decorator in scope.decorators:
                stands_for += self._keys(scope.parent, getattr(decorator, "func", decorator))
            for key in _keys_for(scope.parent, scope.stored_name):
                self._add(key, stands_for)
            if is_loose_method(scope):
                self._add(f".{scope.name}", [scope])
            for decorator in (getattr(each, "func", each) for each in scope.decorators):
                if isinstance(decorator, ast.Attribute) and decorator.attr == "register":
                    for key in _keys_for(scope.parent, last_name(decorator.value) or ""):
                        self._add(key, [scope])

    def _add_values(self) -> None:
        """The variables and attributes that may hold a function for some other scope to call."""
        module = self._module
        values: dict[str, list[Node]] = {}
        holders = (each for each in module.scopes if each.children or not each.is_function)
        bound = [(_keys_for(scope, name), each) for scope in holders for name, each in scope.bindings.items()]
        bound += [((f".{name}",), each) for name, each in module.stores.items()]
        for keys, bindings in bound:
            for binding in bindings:
                if type(binding.value) in _MAY_HOLD_FUNCTIONS:
                    mentioned = self._held(binding)
                    for key in keys:
                        values.setdefault(key, []).extend(mentioned)
        while grown := [
            key
            for key, each in values.items()
            if any(type(one) is Scope or one in self.edges for one in each)
        ]:
            for key in grown:
                self._add(key, values.pop(key))

    def _held(self, binding: Binding) -> list[Node]:
        scope, value = binding.scope, binding.value
        assert isinstance(value, ast.expr)
        found = self._keys(scope, value)
        if type(value) is ast.Name and scope.is_function and scope.owner(value.id) is scope:
            locals_ = (each.value for each in scope.bindings[value.id] if isinstance(each.value, ast.expr))
            found += [key for each in locals_ for key in self._keys(scope, each)]
        return found

    def _keys(self, scope: Scope, root: ast.expr) -> list[Node]:
        if type(root) is ast.Name:
            return [root.id]
        found: list[Node] = []
        additions = self._names.additions(self._module)
        for node in descendants(root):
            if type(node) is ast.Name:
                found.append(node.id)
            elif type(node) is ast.Attribute:
                found.append(f".{node.attr}")
            elif type(node) is ast.Lambda:
                found += filter(None, [scope.child(node)])
            elif additions and node in additions:
                found += [each.scope for each in additions[node] if type(each) is Function]
        return found

    def _add_scopes(self) -> None:
        """Every name and attribute in every file comes through here."""
        edges = self.edges
        attributes = {key[1:]: key for key in edges if isinstance(key, str) and key.startswith(".")}
        for scope in self._module.scopes:
            if scope.is_class:
                continue
            names = {each.id for each in scope.names}
            mentioned = {each.attr for each in scope.attributes}
            if "methodcaller" in mentioned or (not _REFLECTION.isdisjoint(names) and _builds_a_name(scope)):
                edges[scope] = list(self._callees(scope))
                continue
            if scope.name in mentioned and _only_calls_super(scope):
                mentioned.remove(scope.name)
            found: list[Node] = [
                *sorted(names & edges.keys()),
                *(attributes[each] for each in sorted(mentioned & attributes.keys())),
            ]
            if scope.stores:
                found += [
                    attributes[each.attr] for each in scope.stores if each.attr in self._module.properties
                ]
            if scope.children:
                found += [each for each in scope.children if type(each.node) is ast.Lambda]
            if scope.signature.defaults:
                found += [each.id for each in scope.signature.defaults if type(each) is ast.Name]
            if scope.cls and ("cls" in names or "type" in names or "__class__" in mentioned):
                found.append(scope.cls)
            if "super" in names and scope.cls:
                found += self._overridden(scope, scope.cls)
            edges[scope] = found

    def _overridden(self, method: Scope, cls: Scope) -> list[Node]:
        """A base is defined before its subclasses."""
        namesakes = self._module.namesakes[method.stored_name]
        bases = {last_name(each) for each in bases_of(cls)}
        is_inherited = any(each.name in bases for each in self._module.classes)
        return [each for each in namesakes if is_inherited and each.cls and each.position < method.position]

    def _below(self, starts: Iterable[Scope], more: Callable[[Scope], list[Scope]]) -> None:
        """Give more callees to all that the starts lead to: only those can be on a cycle with them."""

        def successors(node: Node) -> list[Node]:
            if (
                isinstance(node, Scope)
                and node.is_function
                and node.module is self._module
                and not node.is_copy
            ):
                self._add(node, more(node))
            return self.successors(node)

        graphs.reachable(list[Node](starts), successors)

    def _add_plugins(self) -> None:
        plugins = self._names.plugins(self._module)
        for scope in self._module.scopes if plugins else ():
            self._add(scope, (each for call in scope.calls for each in plugins_for(plugins, scope, call)))

    def _add_implicit_calls(self) -> None:
        methods = [each for each in self._module.scopes if each.is_method and each.name.endswith("__")]
        special = [each for each in methods if each.name not in (*_MAKERS, "__call__")]
        self._below(special, lambda scope: [site.callee for site in self._finder.implicit(scope)])
        self._below((each for each in methods if each.name == "__call__"), self._callees)

    def _add_inherited_calls(self) -> None:
        """A base class in another file leads back through the methods that it expects of its subclasses."""
        starts = []
        for cls in self._module.classes:
            if bases_of(cls) and any(
                _calls_inherited(each) for each in cls.children if each.name not in _MAKERS
            ):
                bases = [each for each in self._names.classes.lineage(cls) if each.module is not self._module]
                expected = {name for base in bases for name in base.asked_of_self}
                starts += [
                    each for each in cls.children if {each.name, "*"} & expected and each.name not in _MAKERS
                ]
        self._below(starts, lambda scope: self._callees(scope) if _calls_inherited(scope) else [])

    def _add_imported_calls(self) -> None:
        module, project = self._module, self._names.project
        imports = (
            each
            for scope in module.scopes
            for each in scope.bindings.items()
            if each[0] in module.imported_names
        )
        located: dict[str, object] = {
            name: each.value
            for name, bindings in imports
            for each in bindings
            if isinstance(each.value, Import) and (project.locate(each.value) or _is_namespace(each))
        }
        for scope in module.scopes if located else ():
            for call in self._leaving(scope, located):
                found = self._finder.resolve(self._names, scope, call)
                self._add(scope, (each.scope for each in found.targets))

    def _leaving(self, scope: Scope, imports: dict[str, object]) -> Iterator[ast.Call]:
        for call in scope.calls:
            root = call.func
            parts: list[str] = []
            while type(root) is ast.Attribute:
                parts.append(root.attr)
                root = root.value
            if type(root) is ast.Name and isinstance(name := imports.get(root.id), Import):
                whole = name._replace(parts=(*name.parts, *reversed(parts)))
                near = self._neighbours
                if near.is_near(whole) or near.hands_on_number(scope, call) or near.asks_back(scope, whole):
                    yield call
            elif type(root) is ast.Name and "*" in imports and not parts and scope.owner(root.id) is None:
                yield call

    def _add_other_files(self) -> None:
        """Their functions, and the copies of decorators, are few, and get their exact callees."""
        pending = [
            each
            for found in self.edges.values()
            for each in found
            if type(each) is Scope and each not in self.edges
        ]
        room = _MOST_ABROAD
        for scope in pending:
            if scope not in self.edges and (room := room - 1) >= 0:
                callees = self._callees(scope)
                self.edges[scope] = list(callees)
                pending += callees


def _keys_for(owner: Scope, name: str) -> tuple[str, ...]:
    """In the body of a class, a member also goes by its bare name."""
    return (
        (f".{name}", name)
        if owner.is_class and name in owner.mentioned
        else (f".{name}",)
        if owner.is_class
        else (name,)
    )


def _is_namespace(binding: Binding) -> bool:
    """`import a.b` binds a name that may stand for a plain folder."""
    return (
        isinstance(binding.target, ast.Import)
        and isinstance(binding.value, Import)
        and not binding.value.is_standard
    )


def _builds_a_name(scope: Scope) -> bool:
    return any(
        called_name(call) in _REFLECTION and (called_name(call) != "getattr" or _may_be_own(scope, call))
        for call in scope.calls
    )


def _may_be_own(scope: Scope, call: ast.Call) -> bool:
    match call.args:
        case [holder, ast.Constant(value=name), *_]:
            return is_own_object(scope, holder) or name == scope.name
        case [holder, ast.Name(id=name), *_]:
            return is_own_object(scope, holder) or any(
                each.kind == "value" for each in scope.bindings.get(name, ())
            )
    return True


def _only_calls_super(method: Scope) -> bool:
    holders = (each.value for each in method.attributes if each.attr == method.name)
    return all(called_name(each) == "super" and not getattr(each, "args", None) for each in holders)


def _calls_inherited(scope: Scope) -> bool:
    cls = scope.method.cls if scope.method else None
    if cls is None:
        return False
    funcs = [call.func for call in scope.calls]
    funcs += [call.args[0] for call in scope.calls if call.args and called_name(call) == "map"]
    return any(
        type(each) is ast.Attribute
        and (
            called_name(each.value) == "super"
            or (each.attr not in cls.bindings and is_own_object(scope, each.value))
            or is_call_on_kin(scope, each)
        )
        for each in funcs
    )
