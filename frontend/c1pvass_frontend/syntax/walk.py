"""Walking a tree, several times as fast as `ast.walk`."""

import ast
from typing import Any

_LEAF_FIELDS = {"ctx", "op", "ops", "type_comment", "conversion", "kwd_attrs", "str", "type_params"}
_LEAF_FIELDS |= {"id", "attr", "arg", "kind", "level", "is_async", "simple", "module", "asname"}


class _ChildFields(dict[type, tuple[str, ...]]):
    def __missing__(self, kind: type) -> tuple[str, ...]:
        fields = () if kind is ast.Constant else getattr(kind, "_fields", ())
        self[kind] = tuple(field for field in fields if field not in _LEAF_FIELDS)
        return self[kind]


CHILD_FIELDS = _ChildFields()
"""For each type of node, the fields that may hold expressions or statements."""


def children(nodes: list[Any]) -> list[Any]:
    """The next level of a tree. `None` and bare names may be in it."""
    found: list[Any] = []
    for node in nodes:
        for field in CHILD_FIELDS[type(node)]:
            child = getattr(node, field)
            if type(child) is list:
                found += child
            else:
                found.append(child)
    return found


def descendants(root: ast.AST) -> list[Any]:
    """`root` and the nodes below it, shallow ones first, as `children` gives them."""
    found: list[Any] = []
    level = [root]
    while level:
        found += level
        level = children(level)
    return found
