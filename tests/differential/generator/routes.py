"""The ways in which Python can get from one piece of code to another without naming it in a plain call.

In a route's text, `$me` is the object in hand and `$value` the value that is carried. `$pass` and `$take`
are the object as a first argument and as a first parameter, or nothing in a program without classes.
A line `NEXT` stands for the code that the route leads to.
"""

from textwrap import dedent
from typing import NamedTuple


class Route(NamedTuple):
    use: str
    """The statements that set off."""
    member: str = ""
    """What the object's class needs."""
    helper: str = ""
    """What the module needs."""
    me: str = "self"
    """What the object is called at `NEXT`. Empty if `NEXT` is part of `use`."""
    carries: bool = True
    """Whether the value arrives, as `load`."""

    @property
    def needs_object(self):
        return bool(self.member) or "$me" in self.use


def _hook(use, name, parameters="", result="None"):
    member = f"def {name}(self{', ' * bool(parameters)}{parameters}):\n    NEXT\n    return {result}"
    return Route(use, member, carries="load" in parameters)


def _part(use, method, result="None"):
    """A second class, which keeps the object and comes back to it."""
    helper = f"""
        class Part:
            def __init__(self, owner):
                self.owner = owner
            def {method}:
                NEXT
                return {result}"""
    return Route(use, helper=dedent(helper), me="self.owner", carries="load" in method)


def _helper(use, text, carries=True):
    return Route(use, helper=dedent(text), me="owner", carries=carries)


def _callback(use, helper=""):
    return Route(f"def back(load=$value):\n    NEXT\n    return 0\n{use}", helper=dedent(helper), me="")


_RELAY = "def relay($take load):\n    NEXT\n"

ROUTES = {
    "sibling": [
        _hook(use, "step", "load")
        for use in (
            "$me.step($value)",
            "bound = $me.step\nbound($value)",
            "type($me).step($me, $value)",
            "getattr($me, 'st' + 'ep')($value)",
            "methodcaller('step', $value)($me)",
            "list(map($me.step, [$value]))",
            "sorted([$value], key=$me.step)",
            "invoke(90, partial($me.step, $value))",
            "[$me][0].step($value)",
            "copy.copy($me).step($value)",
            "type($me)().step($value)",
            "$me.task = $me.step\n$me.task($value)",
        )
    ],
    "property": [
        Route("$me.size", "@property\ndef size(self):\n    NEXT\n    return 1", carries=False),
        Route("$me.size", "def _size(self):\n    NEXT\nsize = property(_size)", carries=False),
        Route(
            "$me.size = $value",
            "@property\ndef size(self):\n    return 1\n@size.setter\ndef size(self, load):\n    NEXT",
        ),
    ],
    "subscript": [
        _hook("$me[$value]", "__getitem__", "load"),
        _hook("$me[0] = $value", "__setitem__", "key, load"),
        _hook("del $me[$value]", "__delitem__", "load"),
        _hook("$value in $me", "__contains__", "load"),
    ],
    "operator": [
        _hook("$me + ($value)", "__add__", "load"),
        _hook("2 ** $me", "__rpow__", "base"),
        _hook("3 * $me", "__rmul__", "factor"),
        _hook("total = $me\ntotal -= $value", "__isub__", "load"),
        _hook("-$me", "__neg__"),
        _hook("abs($me)", "__abs__"),
        _hook("$me < ($value)", "__lt__", "load"),
        _hook("1 < $me", "__gt__", "bound"),
        _hook("$me != 1", "__eq__", "rival"),
        _hook("$me in [1]", "__eq__", "rival"),
        _hook("$me($value)", "__call__", "load"),
    ],
    "conversion": [
        *(_hook(use, "__str__", result="''") for use in ("f'{$me}'", "str($me)", "'%s' % $me")),
        *(_hook(use, "__repr__", result="''") for use in ("f'{$me!r}'", "str([$me])", "'{}'.format($me)")),
        *(_hook(use, "__len__", result="1") for use in ("len($me)", "not $me")),
        *(_hook(use, "__bool__", result="True") for use in ("if $me:\n    pass", "any([$me])")),
        *(_hook(use, "__iter__", result="iter(())") for use in ("for each in $me:\n    pass", "[*$me]")),
        *(_hook(use, "__hash__", result="1") for use in ("{$me}", "{$me: 1}")),
        _hook("copy.deepcopy([$me])", "__deepcopy__", "memo"),
        _hook("range($me)", "__index__", result="1"),
    ],
    "attribute hook": [
        Route(
            use,
            "def __getattr__(self, name):\n"
            "    if name != 'absent':\n        raise AttributeError(name)\n    NEXT",
            carries=False,
        )
        for use in ("$me.absent", "hasattr($me, 'absent')")
    ],
    "with": [
        Route("with $me:\n    pass", f"def {first}:\n    NEXT\ndef {second}:\n    pass", carries=False)
        for first, second in (
            ("__enter__(self)", "__exit__(self, *error)"),
            ("__exit__(self, *error)", "__enter__(self)"),
        )
    ],
    "part": [
        _part("Part($me).go($value)", "go(self, load)"),
        _part("part = Part($me)\npart[$value]", "__getitem__(self, load)"),
        _part("f'{Part($me)}'", "__format__(self, spec)", "''"),
        _helper("Part($pass $value)", "class Part:\n    def __init__(self, $take load):\n        NEXT"),
    ],
    "visitor": [
        Route(
            "Visitor($me).visit(ast.Expr(ast.Pass()))",
            helper="class Visitor(ast.NodeVisitor):\n"
            "    def __init__(self, owner):\n        self.owner = owner\n"
            "    def visit_Pass(self, node):\n        NEXT",
            me="self.owner",
            carries=False,
        )
    ],
    "function": [
        _helper("relay($pass $value)", _RELAY),
        _helper("TABLE['go']($pass $value)", _RELAY + "TABLE = {'go': relay}"),
        _helper("for task in TABLE:\n    task($pass $value)", _RELAY + "TABLE = []\nTABLE.append(relay)"),
        _helper(
            "TABLE['relay']($pass $value)",
            "TABLE = {}\ndef register(task):\n    TABLE[task.__name__] = task\n    return task\n@register\n"
            + _RELAY,
        ),
        _helper(
            "forward($pass $value)",
            _RELAY + "def _forward(*rest, **named):\n    return relay(*rest, **named)\nforward = _forward",
        ),
        _helper(
            "make($pass $value)()", "def make($take load):\n    def made():\n        NEXT\n    return made"
        ),
        _helper("list(produce($pass $value))", "def produce($take load):\n    NEXT\n    yield 0"),
        _helper(
            "with scope($pass $value):\n    pass",
            "@contextmanager\ndef scope($take load):\n    yield\n    NEXT",
        ),
        _helper(
            "handle(1.5, $pass $value)",
            "@singledispatch\ndef handle(node, $take load):\n    pass\n"
            "@handle.register(float)\ndef _handle(node, $take load):\n    NEXT",
        ),
    ],
    "callback": [
        _callback("back()"),
        _callback("invoke(91, back)"),
        _callback("invoke(91, lambda: back())"),
        _callback("list(filter(back, [$value]))"),
        _callback("reduce(lambda total, each: back(each), [$value], 0)"),
        _callback("apply(back)", "def apply(task):\n    return task()"),
        _callback("apply(back)", "def apply(task):\n    task()\n    task()"),
        _callback(
            "PENDING.append(back)\ndrain()", "PENDING = []\ndef drain(node=None):\n    PENDING.pop()()"
        ),
    ],
}
"""By kind. The routes of one kind share names, so a program takes at most one of each."""
