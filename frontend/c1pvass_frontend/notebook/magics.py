"""IPython's own syntax, replaced line for line by Python that means as much to the analysis.

    files = !ls          files = get_ipython()
    %time n = fib(30)    0;    n = fib(30)
    fib?                 get_ipython()

The code that remains keeps its lines and columns.
"""

import re
from collections.abc import Sequence

from c1pvass_frontend.syntax.native import parse_natively

_UNKNOWN_CALL = "get_ipython()"

# The body of any other cell magic is in another language, or runs in another process.
_CELL_MAGICS_AROUND_PYTHON = {"capture", "debug", "ipytest", "memit", "prun", "time", "timeit"}
_CELL_MAGIC = re.compile(r"\s*%%(\w+)")
_TIMED = re.compile(r"%(?:time|timeit|prun|memit)(?:\s+-[nrp]\s*\d+|\s+-[qo])*\s+")
_ESCAPED = re.compile(r"[%!?/,;]|[\w.*\[\]]+\?\??\s*$")
_CAPTURED = re.compile(r"""[\w.,*()\[\]'" ]+=\s*(?=!|%+[^\W\d])""")
# IPython lets any line magic go without its `%`. These are the ones that people type so.
_AUTOMAGIC = re.compile(
    r"(?:alias|autoreload|cat|cd|conda|config|cp|env|history|ll|load|load_ext|ls|mamba|matplotlib|mkdir|mv"
    r"|pip|pwd|pylab|reload_ext|reset|rm|rmdir|run|set_env|store|time|timeit|uv|who|whos)\s+[^\s=(\[]"
)
_TOKEN = re.compile(
    "|".join(rf"{quote}(?:\\.|[^\\])*?(?:{quote}|\Z)" for quote in ('"""', "'''"))
    + "".join(rf"|{quote}(?:\\.|[^\\\n{quote}])*+{quote}?" for quote in "\"'")
    + r"|#[^\n]*|\\\n|[\n()\[\]{}]",
    re.DOTALL,
)


def first_code(lines: Sequence[str]) -> str:
    return next((line for line in lines if line.strip() and not line.lstrip().startswith("#")), "")


def as_python(lines: Sequence[str]) -> list[str] | None:
    """As many lines as were given, or None if a cell magic makes the cell something other than Python."""
    if (magic := _CELL_MAGIC.match(first_code(lines))) and magic[1] not in _CELL_MAGICS_AROUND_PYTHON:
        return None
    text = "".join(f"{line}\n" for line in lines)
    python: list[str] = []
    start = 0
    while (first_line := len(python)) < len(lines):
        line = lines[first_line]
        code = line.lstrip()
        if (stand_in := _stand_in(code)) is None:
            python += lines[first_line : first_line + _statement_height(text, start)]
        else:
            python.append(line.removesuffix(code) + stand_in)
            while len(python) < len(lines) and lines[len(python) - 1].endswith("\\"):
                python.append("")
        start += sum(len(each) + 1 for each in lines[first_line : len(python)])
    return python


def _stand_in(code: str) -> str | None:
    """For the first line of a statement, unless it is Python."""
    if timed := _TIMED.match(code):
        statement = "0;".ljust(timed.end()) + code[timed.end() :]
        return statement if _parses(statement) else _UNKNOWN_CALL
    if (captured := _CAPTURED.match(code)) and _parses(assignment := captured[0] + _UNKNOWN_CALL):
        return assignment
    if _ESCAPED.match(code) or (_AUTOMAGIC.match(code) and not _may_start_python(code)):
        return _UNKNOWN_CALL
    return None


def _may_start_python(code: str) -> bool:
    """As `time += (` does."""
    return re.match(r"\w+\s+(?:[-+*/%&|^@<>]+=|[:,])", code) is not None or _parses(code)


def _parses(code: str) -> bool:
    try:
        parse_natively(code)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True


def _statement_height(text: str, start: int) -> int:
    """The lines of the statement at `start`. Within brackets or a string, `%` and `!` start no magic."""
    depth = 0
    for token in _TOKEN.finditer(text, start):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if token[0] == "\n" and depth <= 0:
            return text.count("\n", start, token.end())
    return text.count("\n", start)
