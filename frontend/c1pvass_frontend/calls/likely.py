"""The methods that a call on an unknown object likely runs.

Either the object is a part of the same structure, as in `child.size()` inside `size`; or only this file's
classes have such a method. `headers.get()` inside `get` is neither: that is delegation to some other class.
"""

import ast
import re

from c1pvass_frontend.calls.conventions import is_loose_method
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.library import COMMON_METHODS, is_protocol
from c1pvass_frontend.calls.meanings import Function, Instance, Meaning
from c1pvass_frontend.calls.names import Names, is_store_on_self
from c1pvass_frontend.index.annotations import words
from c1pvass_frontend.index.decorators import decorator_names
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name, literal_type, root_of

_CLOSE_KINSHIP = re.compile("child|kids|parent|left|right|next|prev")
_KINSHIP = re.compile(
    f"{_CLOSE_KINSHIP.pattern}|[lr]hs|node|branch|(?<![a-z])sub(?!scri|ject|mi|pro)|tree|nested|operand"
)
_HOLDERS = ("defaultdict", "OrderedDict", "deque", "WeakSet", "ref", "proxy")
_MOST_CLASSES = 12
_MOST_STEPS = 4
_SHORTEST_NOUN = 5


def likely_objects(names: Names, scope: Scope, receiver: ast.expr, member: str) -> list[Meaning]:
    """What `receiver` may well be, given that it has this member."""
    definers = scope.module.classes_defining(member)
    start = root_of(receiver)
    method = scope.method
    is_self = is_own_object(scope, receiver) and not (method and "staticmethod" in decorator_names(method))
    if not definers or is_self or last_name(start) in scope.module.imported_names:
        return []
    own = method.cls if method else None
    is_common = member in COMMON_METHODS or member.startswith("__")
    if method and own and method.stored_name == member:
        if not is_common and _swaps_roles(method, receiver):
            return [Instance(own, exact=True)]
        if not _is_relative(scope, own, receiver) and (
            is_common or not _is_part(names, scope, receiver, definers)
        ):
            return []
        root = names.classes.lineage(own)[-1]
        family = [each for each in definers if root in names.classes.lineage(each)]
        chosen = family if is_common or len(definers) > _MOST_CLASSES else definers
        return [Instance(each, exact=True) for each in (chosen if len(chosen) <= _MOST_CLASSES else [own])]
    is_abroad = scope.module is not names.project.home
    if is_common and not is_abroad:
        named = (each for each in definers if each is not own and _is_named_after(scope, receiver, each))
        return [Instance(each, exact=True) for each in named]
    if is_abroad or len(definers) > _MOST_CLASSES or called_name(start) == "super":
        return []
    if _is_named_after_import(scope, receiver, definers):
        return []
    if own and _is_link(scope, receiver) and not _is_relative(scope, own, receiver):
        definers = [each for each in definers if each not in names.classes.kin(own)]
    return [Instance(each, exact=True) for each in definers]


def _swaps_roles(method: Scope, receiver: ast.expr) -> bool:
    """As `other.play(self)` does in `play(self, other)`."""
    if not isinstance(receiver, ast.Name) or method.positional[1:2] != [receiver.id]:
        return False
    calls = (each for each in method.calls if getattr(each.func, "value", None) is receiver)
    is_tested = not method.mentioned.isdisjoint(("isinstance", "type", "hasattr"))
    return not is_tested and any(is_own_object(method, each) for call in calls for each in call.args[:1])


def _is_named_after(scope: Scope, node: ast.expr, cls: Scope) -> bool:
    """As `item.list_value` is, in a function that mentions `ListValue`."""
    return (
        isinstance(node, ast.Attribute)
        and cls.name in scope.mentioned
        and node.attr.replace("_", "").startswith(cls.name.lower())
    )


def _is_named_after_import(scope: Scope, node: ast.expr, definers: list[Scope]) -> bool:
    """As `manager` is, in a file that imports `Manager` and has no such class of its own."""
    word = node.id.replace("_", "") if isinstance(node, ast.Name) else ""
    if len(word) < _SHORTEST_NOUN or _KINSHIP.search(word):
        return False
    own = (last_name(base) or "" for each in definers for base in bases_of(each))
    if any(word in each.lower() for each in (*own, *(each.name for each in definers))):
        return False
    return any(each[:1].isupper() and each.lower().endswith(word) for each in scope.module.imported_names)


def asked_from_abroad(names: Names, scope: Scope, receiver: ast.expr, member: str) -> list[Meaning]:
    """A function of another file asks its argument for a method that the file being linted has."""
    home = names.project.home
    if scope.module is home or not is_protocol(member) or scope.module.classes_defining(member):
        return []
    is_given = last_name(receiver) in scope.positional[scope.is_method :] and isinstance(receiver, ast.Name)
    definers = home.classes_defining(member) if is_given else []
    return [Instance(each, exact=True) for each in definers] if len(definers) <= _MOST_CLASSES else []


def likely_sibling(names: Names, scope: Scope, func: ast.Attribute) -> list[Meaning]:
    """`node.render()` on an item of one's own, where `render` is inherited from another file."""
    own = scope.method.cls if scope.method else None
    if own is None or not is_call_on_kin(scope, func) or not _is_relative(scope, own, func.value):
        return []
    return [Instance(own, exact=True)] if names.members(Instance(own, exact=True), func.attr) else []


def is_call_on_kin(scope: Scope, func: ast.Attribute) -> bool:
    """A quick test: on a loop's variable that is named like a part, of a method that the file lacks."""
    return (
        type(func.value) is ast.Name
        and func.attr not in COMMON_METHODS
        and func.attr not in scope.module.function_names
        and any(each.kind == "element" for each in scope.bindings.get(func.value.id, ()))
        and _KINSHIP.search(func.value.id) is not None
    )


def likely_peer(scope: Scope, operand: ast.expr) -> list[Meaning]:
    """`other == self.text` in `__eq__` comes back when `other` is of the same class, if nothing tests it."""
    is_other = (
        scope.name == "__eq__" and isinstance(operand, ast.Name) and scope.positional[1:] == [operand.id]
    )
    is_untested = is_other and sum(each.id == scope.positional[1] for each in scope.names) == 1
    return [Instance(scope.cls, exact=True)] if scope.cls and is_untested else []


def likely_operands(scope: Scope, operand: ast.expr, methods: tuple[str, ...]) -> list[Meaning]:
    """A parameter of a helper, to which the class's own special method hands its items."""
    cls = scope.cls
    if cls is None or not isinstance(operand, ast.Name) or operand.id not in scope.positional[1:]:
        return []
    place = scope.positional.index(operand.id) - 1
    is_part = any(
        any(is_item and is_own_object(special, each) for each, is_item in _sources(special, argument))
        for special in cls.children
        if special.name == methods[0]
        for call in special.calls
        if last_name(call.func) == scope.name
        for argument in call.args[place : place + 1]
    )
    return [Instance(cls, exact=True)] if is_part else []


def likely_stored(names: Names, scope: Scope, call: ast.Call, func: ast.Attribute) -> list[Function]:
    """The functions that the file makes methods of by assignment, as in `cls.merge = merge`."""
    if func.attr in COMMON_METHODS or last_name(root_of(func)) in scope.module.imported_names:
        return []
    stores = scope.module.stores.get(func.attr, ())
    found = (
        each
        for store in stores
        if isinstance(store.value, ast.Name)
        for each in names.meanings(store.scope, store.value)
    )
    methods = (
        each.scope for each in found if type(each) is Function and each.scope.positional[:1] == ["self"]
    )
    loose = (
        each
        for each in scope.module.namesakes.get(func.attr, ())
        if is_loose_method(each) and _may_be_receiver(scope, func.value, each)
    )
    return [
        Function(each, Instance(each), is_veiled=bool(each.decorators))
        for each in dict.fromkeys((*methods, *loose))
        if fits(each, call)
    ]


def _may_be_receiver(scope: Scope, node: ast.expr, loose: Scope) -> bool:
    """It has the name of that function's first parameter; or, inside it, is an item of something."""
    if isinstance(node, ast.Name) and node.id == loose.positional[0]:
        return scope.method is None
    return scope is loose and any(is_item for _, is_item in _sources(scope, node))


def is_annotated(scope: Scope, node: ast.expr) -> bool:
    """Whether its annotation names some class, so that its methods need no guess."""
    annotation = scope.annotations.get(node.id) if isinstance(node, ast.Name) else None
    return annotation is not None and any(scope.module.namesakes.get(word) for word in words(annotation))


def fits(function: Scope, call: ast.Call) -> bool:
    """Whether a method can take the arguments of a call."""
    signature, count = function.signature, sum(type(each) is not ast.Starred for each in call.args)
    keywords = {each.arg for each in call.keywords}
    if count >= len(function.positional) and not signature.vararg:
        return False
    if not signature.kwarg and not keywords <= {None, *(each.arg for each in function.parameters)}:
        return False
    missing = set(function.positional[count + 1 :]) - keywords - function.defaults.keys()
    return not missing or None in keywords or count < len(call.args)


def _sources(scope: Scope, node: ast.expr) -> list[tuple[ast.expr, bool]]:
    """An expression and those that it is taken from, each with whether it is an item of that."""
    found = [(node, False)]
    for each, is_item in found:
        if len(found) > 2 * _MOST_STEPS:
            break
        match each:
            case (
                ast.Subscript(value=whole)
                | ast.Call(
                    func=ast.Attribute(value=whole, attr="pop" | "get" | "setdefault" | "values" | "items")
                )
                | ast.Call(func=ast.Name(id="reversed" | "sorted" | "list" | "enumerate"), args=[whole, *_])
            ):
                found.append((whole, True))
            case ast.Name(id=name):
                owner, shadow = scope.owner(name), scope.shadow(each)
                bindings = [shadow] if shadow else owner.bindings[name] if owner and owner.is_function else []
                for binding in bindings:
                    if isinstance(binding.value, ast.expr) and binding.kind != "step":
                        found.append((binding.value, is_item or binding.kind == "element"))
                    elif isinstance(binding.scope.node, ast.Lambda):
                        found.append((binding.scope.node, True))
    return found


def _is_relative(scope: Scope, own: Scope, node: ast.expr) -> bool:
    """Whether it is an item of `self`, its name says that it is of the same family, or a test does."""
    sources = [each for each, _ in _sources(scope, node)]
    if any(_is_foreign(scope, each) for each in sources):
        return False
    is_special = scope.method is not None and scope.method.name.endswith("__")
    is_text = scope.method is not None and scope.method.name in ("__str__", "__repr__")
    if (is_text or not is_special) and any(is_own_object(scope, each) for each in sources):
        return True
    if any(
        (_CLOSE_KINSHIP if is_special else _KINSHIP).search((last_name(each) or "").lower())
        for each in sources
    ):
        return True
    tests = (call.args for call in scope.calls if called_name(call) == "isinstance" and len(call.args) == 2)
    return any(
        last_name(subject) == last_name(node)
        and re.search(rf"\b{own.name}\b|type\(self\)|__class__", ast.unparse(types))
        for subject, types in tests
    )


def _is_part(names: Names, scope: Scope, node: ast.expr, definers: list[Scope]) -> bool:
    """An item of something; or a link that may be missing, or to one of several classes of a family."""
    sources = _sources(scope, node)
    if any(is_item for _, is_item in sources):
        return True
    links = [each for each, _ in sources if _is_link(scope, each) and not _made_by(scope, each)]
    ancestors = [names.classes.lineage(each)[-1] for each in definers] if links else []
    own = scope.method and scope.method.cls
    is_family = own is not None and ancestors.count(names.classes.lineage(own)[-1]) > 2
    return any(is_family or _is_optional(scope, last_name(each)) for each in links)


def _is_link(scope: Scope, node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and is_own_object(scope, root_of(node))


def _made_by(scope: Scope, node: ast.expr) -> list[ast.expr]:
    """What the class calls to make the value of an attribute."""
    stores = scope.module.stores.get(node.attr, ()) if isinstance(node, ast.Attribute) else ()
    return [each.value.func for each in stores if is_store_on_self(each) and isinstance(each.value, ast.Call)]


def _is_foreign(scope: Scope, node: ast.expr) -> bool:
    """Whether it is an attribute that the class sets to a new object of an imported class."""
    return _is_link(scope, node) and any(
        last_name(root_of(each)) in scope.module.imported_names and last_name(each) not in _HOLDERS
        for each in _made_by(scope, node)
    )


def _is_optional(scope: Scope, link: str | None) -> bool:
    """Whether the method asks if the link is there."""
    tests: list[ast.expr] = []
    for node in (scope.method or scope).nodes:
        if type(node) is ast.If or type(node) is ast.IfExp:
            tests.append(node.test)
        elif type(node) is ast.UnaryOp and type(node.op) is ast.Not:
            tests.append(node.operand)
        elif type(node) is ast.Compare and literal_type(node.comparators[0]) is type(None):
            tests.append(node.left)
        elif type(node) is ast.BoolOp:
            tests += node.values
    return any(isinstance(test, ast.Attribute) and test.attr == link for test in tests)
