"""Declared ranges: `Annotated[int, Ge(0)]`, pydantic's `PositiveInt`, `Field(le=10)` and their kin."""

import ast
from collections.abc import Iterator
from contextlib import suppress

from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import arguments_of, last_name
from c1pvass_frontend.program.program import Bounds

_NAMED = {
    "NonNegativeInt": ("ge", 0),
    "PositiveInt": ("gt", 0),
    "NonPositiveInt": ("le", 0),
    "NegativeInt": ("lt", 0),
}
_KEYWORD_FORMS = ("Interval", "Field", "conint")
_RELATIONS = ("ge", "gt", "le", "lt")


def declared_range(project: Project, scope: Scope, *declarations: ast.expr | None) -> Bounds:
    """The range that an annotation and a default, such as `Field(0, ge=0)`, declare together."""
    limits: list[tuple[str, int]] = []
    pending = [each for each in declarations if each]
    aliases = set()
    for node in (node for declaration in pending for node in ast.walk(declaration)):
        name = last_name(node.func if isinstance(node, ast.Call) else node) or ""
        written: list[tuple[str | None, ast.expr]] = []
        if isinstance(node, ast.Subscript) and last_name(node.value) == "Literal":
            return Bounds(members=tuple(_integers(project, scope, getattr(node.slice, "elts", [node.slice]))))
        if isinstance(node, ast.Subscript) and last_name(node.value) not in (
            "Annotated",
            "Optional",
            "Union",
        ):
            return Bounds()  # The range of a container's items is not the variable's.
        if isinstance(node, ast.Call) and name in _KEYWORD_FORMS:
            written = [(keyword.arg, keyword.value) for keyword in node.keywords]
        elif isinstance(node, ast.Call) and name.lower() in _RELATIONS:
            written = [(name.lower(), each) for each in arguments_of(node)]
        elif name in _NAMED:
            limits.append(_NAMED[name])
        elif isinstance(node, ast.Name) and name not in aliases and (owner := scope.owner(name)):
            aliases.add(name)
            values = [binding.value for binding in owner.bindings[name]]
            pending += [
                value for value in values if isinstance(value, ast.Subscript | ast.Call) and len(values) == 1
            ]
        for relation, bound in written:
            if relation in _RELATIONS:
                limits += [(relation, value) for value in _integers(project, scope, [bound])]
    lows = [value + (relation == "gt") for relation, value in limits if relation.startswith("g")]
    highs = [value - (relation == "lt") for relation, value in limits if relation.startswith("l")]
    return Bounds(max(lows, default=None), min(highs, default=None))


def _integers(project: Project, scope: Scope, nodes: list[ast.expr]) -> Iterator[int]:
    for node in nodes:
        with suppress(NotConstant):
            if isinstance(value := constant(project, scope, node), int):
                yield value
