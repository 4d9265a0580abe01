"""Private names as Python stores them: in class `Walker`, `self.__depth` is `self._Walker__depth`."""

import ast
import re
from typing import Any

from c1pvass_frontend.syntax.walk import children

_PRIVATE_ATTRIBUTE = re.compile(r"\.__\w+\b(?<!__)")


def mangled(name: str, cls: str) -> str:
    stem = cls.lstrip("_")
    return f"_{stem}{name}" if stem and name.startswith("__") and not name.endswith("__") else name


def mangle_attributes(text: str, statements: list[ast.stmt], cls: str = "") -> None:
    """Rename them in place, in statements that are parsed from `text` and stand in the class `cls`."""
    pending: list[tuple[list[Any], str]] = (
        [(list(statements), cls)] if _PRIVATE_ATTRIBUTE.search(text) else []
    )
    for level, name in pending:
        while level:
            for node in level:
                if type(node) is ast.Attribute:
                    node.attr = mangled(node.attr, name)
                elif type(node) is ast.ClassDef:
                    pending.append((list(node.body), node.name))
            level = children([node for node in level if type(node) is not ast.ClassDef])
