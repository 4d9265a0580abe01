"""Lines of code, and the imports and constants that they need."""

import ast
import re

_PREAMBLE = {
    **{name: f"import {name}" for name in ("ast", "copy", "sys", "time")},
    "Annotated": "from typing import Annotated",
    "Ge": "from annotated_types import Ge, Le",
    **{
        name: f"from functools import {name}"
        for name in ("cache", "partial", "reduce", "singledispatch", "wraps")
    },
    "methodcaller": "from operator import methodcaller",
    "contextmanager": "from contextlib import contextmanager",
    "suppress": "from contextlib import suppress",
    **{
        name: f"from outside import {name}"
        for name in ("flip", "guard", "invoke", "items", "notify", "pause", "peers", "pick", "work")
    },
    "LIMIT": "LIMIT = 4",
    "STEP": "STEP = 1",
}


def indented(lines):
    return [f"    {line}" for line in lines]


def under(heading, lines):
    return [f"{heading}:", *indented(lines)]


def module_text(lines):
    text = "\n".join(lines)
    words = set(re.findall(r"(?<![.\w])\w+", text)) - set(re.findall(r"(?m)^(\w+) = ", text))
    preamble = [line for name, line in _PREAMBLE.items() if name in words]
    return ast.unparse(ast.parse("\n".join([*preamble, text]))) + "\n"
