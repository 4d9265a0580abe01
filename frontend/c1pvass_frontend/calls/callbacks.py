"""The functions that a call hands to code that calls them before it returns.

One that is only stored or scheduled, as by `loop.call_later(1, self.poll)`, adds no frame to this stack.
"""

import ast
import re
import sys
from typing import NamedTuple

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.invocations import called
from c1pvass_frontend.calls.meanings import Function, Instance, Invocation, MethodCaller, preset
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import arguments_of, called_name, is_own_object, last_name

_MOST_FILES = 8
_KEEPING = re.compile(
    "^[A-Z]|later|soon|after|idle|time|sched|defer|delay|spawn|thread|task|queue|start|regist|add|bind|connect"
    "|subscri|listen|track|hook|callback|lazy|partial|wrap|^on|^set"
)


class Callback(NamedTuple):
    argument: ast.expr
    target: Function
    over: tuple[ast.expr, ...] = ()
    """It is called on the items of these, as by `map`."""
    relay: Scope | None = None
    """It is called on the other arguments, but for those that this function takes for itself."""

    def rest(self, call: ast.Call) -> tuple[ast.expr, ...]:
        """The positional arguments that follow it."""
        return tuple(call.args[call.args.index(self.argument) + 1 :])


def may_be_function(scope: Scope, node: ast.expr) -> bool:
    """A quick test, by names."""
    if type(node) is ast.Call:
        return last_name(node.func) in ("partial", "methodcaller")
    if type(node) is ast.Lambda or last_name(node) in scope.module.function_names:
        return True
    if type(node) is ast.Name:
        return scope.is_copy
    is_unset = (
        type(node) is ast.Attribute
        and node.attr not in scope.module.stores
        and is_own_object(scope, node.value)
    )
    return is_unset and bool(scope.method and scope.method.cls and bases_of(scope.method.cls))


def functions_in(names: Names, scope: Scope, argument: ast.expr) -> list[Function]:
    """The functions that an argument may be. A `methodcaller` likely runs the method that it stands in."""
    if not may_be_function(scope, argument) and not names.is_given(scope, argument):
        return []
    found = []
    for each in names.meanings(scope, argument):
        if (
            type(each) is MethodCaller
            and scope.method
            and getattr(each.name, "value", None) == scope.method.name
        ):
            each = (
                preset(Function(scope.method), each.scope, [], each.call.keywords)
                if len(each.call.args) == 1
                else None
            )
        if type(each) is Function:
            found.append(each)
    return found


def callbacks(names: Names, scope: Scope, call: ast.Call, found: Invocation) -> list[Callback]:
    handed = [
        Callback(each, target) for each in arguments_of(call) for target in functions_in(names, scope, each)
    ]
    if not handed:
        return []
    name, method = external_name(scope, call.func), getattr(call.func, "attr", "")
    if name in library.ITEM_CALLERS:
        return [each._replace(over=tuple(call.args[1:])) for each in handed if each.argument in call.args[:1]]
    if name in library.KEY_CALLERS:
        over = tuple(call.args) if len(call.args) == 1 else ()
        return [each._replace(over=over) for each in handed if each.argument not in call.args]
    if name in library.CALLERS or (not found.targets and method in library.CALLING_METHODS):
        return handed
    takers = list((called(names.everywhere, scope, call) if found.imports else found).targets)
    if not takers and name and _may_call_at_once(name):
        return handed
    if not takers and method and not name and ast.Starred in map(type, call.args):
        takers = _namesakes(names, method)
    return [each for callback in handed for each in _called_by(names, takers, call, callback)]


def _may_call_at_once(name: str) -> bool:
    """Whether it is a function of some other package, whose name does not say that it keeps a callback."""
    package, _, rest = name.partition(".")
    is_standard = not rest or package in sys.stdlib_module_names
    return not is_standard and not _KEEPING.search(name.rpartition(".")[2])


def _namesakes(names: Names, method: str) -> list[Function]:
    """The project's methods of this name, if few files mention it."""
    project = names.project
    paths = project.mentioning([method])
    defining = [
        each for each in paths if len(paths) <= _MOST_FILES and f"def {method}(" in project.text_at(each)
    ]
    modules = filter(None, (project.home, *map(project.module_at, defining)))
    found = (each for module in modules for each in module.namesakes.get(method, ()))
    return [Function(each, Instance(each.cls)) for each in found if each.cls]


def _called_by(names: Names, takers: list[Function], call: ast.Call, callback: Callback) -> list[Callback]:
    for taker in takers:
        parameter = parameter_for(taker, call, callback.argument)
        if parameter and _calls(names, taker.scope, parameter, set()):
            is_relay = _relays(taker.scope, parameter) and callback.argument in call.args
            return [callback._replace(relay=taker.scope if is_relay else None)]
    return []


def parameter_for(callee: Function, call: ast.Call, argument: ast.expr) -> str | None:
    if callee.preset_in:
        return None
    for name, given in zip(callee.scope.positional[bool(callee.receiver) :], call.args, strict=False):
        if given is argument or isinstance(given, ast.Starred):
            return name if given is argument else None
    return next((each.arg for each in call.keywords if each.value is argument), None)


def _calls(names: Names, function: Scope, parameter: str, seen: set[tuple[Scope, str]]) -> bool:
    """Whether a function calls its parameter, or hands it to one that does."""
    if (function, parameter) in seen:
        return False
    seen.add((function, parameter))
    if any(called_name(call) == parameter for call in function.calls):
        return True
    for call in function.calls:
        for argument in (each for each in arguments_of(call) if getattr(each, "id", None) == parameter):
            name = external_name(function, call.func)
            if name in library.ITEM_CALLERS or name in library.KEY_CALLERS or name in library.CALLERS:
                return True
            for taker in called(names, function, call).targets:
                if (inner := parameter_for(taker, call, argument)) and _calls(
                    names, taker.scope, inner, seen
                ):
                    return True
    return False


def _relays(function: Scope, parameter: str) -> bool:
    """Whether all that it does with its last parameter is `parameter(*args, **kwargs)`."""
    rest, keywords = function.signature.vararg, function.signature.kwarg
    if rest is None or function.positional[-1:] != [parameter]:
        return False
    own = {parameter, rest.arg, *([keywords.arg] if keywords else [])}
    plain = f"{parameter}(*{rest.arg}{f', **{keywords.arg}' if keywords else ''})"
    relayed = [
        call for call in function.calls if called_name(call) == parameter and ast.unparse(call) == plain
    ]
    mentions = sum(node.id in own for each in function.family() for node in each.names)
    return mentions == len(own) * len(relayed) and all(len(function.bindings[each]) == 1 for each in own)
