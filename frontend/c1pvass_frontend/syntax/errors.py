"""Say why and where Python's parser gave up."""

import re

from c1pvass_frontend.source import Source, UnreadableSource
from c1pvass_frontend.syntax.native import parse_natively
from c1pvass_frontend.syntax.pieces import pieces

# What gives Python 2 away on the line of an error, once its strings are emptied.
_PYTHON_2 = {
    r"(^|[:;])\s*print\s+[\w'\"[{]|(^|[:;])\s*print['\"]": "a print statement",
    r"(^|[:;])\s*exec\s+[\w'\"]": "an exec statement",
    r"(^|[:;])\s*raise\s+[\w.[\]]+\s*,": "a comma in a raise statement",
    r"^\s*def\s+\w+\s*\(([\w\s,]*,)?\s*\(": "a tuple parameter",
    r"[=(+]\s*`[^`]+`|\breturn\s+`[^`]+`": "backquotes",
    r"[\w)\]'\"]\s*<>\s*[\w(['\"-]": "the <> operator",
    r"\b(\d+|0[xX][\da-fA-F]+)[lL]\b": "an L after an integer",
    r"[=(,&|\[]\s*0+[1-7][0-7]*\b(?![.:-])": "an octal number without 0o",
    r"\b[uU][rR]['\"]": "a ur string",
}

# Code from before Python 3.7 may have a variable, parameter, attribute or module of one of these names.
_KEYWORD_AS_A_NAME = (
    r"\b(async)\b(?!\s*(?:(?:def|for|with)\b|\\$))(?!\s+(?!(?:import|as|and|or|if|else|in|is|not)\b)\w)"
    r"|(?:\.\s*|\b(?:def|class|import|as)\s+)(await)\b"
    r"|\b(await)\s*(?:[=,:)\]}]|\.\D)"
)

_STRING_OR_COMMENT = r"""(['"])(?:\\.|(?!\1)[^\\])*\1?|#.*"""


def syntax_error(source: Source, text: str, error: SyntaxError) -> UnreadableSource:
    """Explain the error that parsing `text` raised: the source's text, perhaps with stand-ins."""
    lines = source.lines or [""]
    number = min(max(error.lineno or 1, 1), len(lines))
    line = lines[number - 1]
    column = min(max(_column(text, line, error), 1), len(line) + 1)
    code = re.sub(_STRING_OR_COMMENT, r"\1\1", line[:1000])
    for pattern, feature in _PYTHON_2.items():
        if not isinstance(error, IndentationError) and re.search(pattern, code):
            reason = f"this looks like Python 2 ({feature}), and only Python 3 can be checked"
            return UnreadableSource.at(source.path, reason, number, column)
    reason = f"syntax error: {error.msg}"
    if not isinstance(error, IndentationError) and (name := re.search(_KEYWORD_AS_A_NAME, code)):
        keyword = next(filter(None, name.groups()))
        reason = f"syntax error: `{keyword}` is a keyword since Python 3.7, so it cannot be a name"
    return UnreadableSource.at(source.path, reason, number, column)


def too_complex(source: Source) -> UnreadableSource:
    """The parser ran out of stack or of memory. The longest statement is the likeliest cause."""
    reason = "the code is too large or too deeply nested for Python's own parser"
    longest = max(pieces(source.text), key=lambda piece: len(piece.text), default=None)
    if longest and len(longest.text) > 5_000:
        return _error_at_index(source, longest.start, f"{reason}; split this statement")
    return UnreadableSource.at(source.path, f"{reason}; look for an elif chain with thousands of branches")


def stray_character(source: Source) -> UnreadableSource | None:
    """Text that did not come from a file may hold characters that no source file can."""
    if not (stray := re.search("[\0\ud800-\udfff]", source.text)):
        return None
    reason = f"the character U+{ord(stray[0]):04X} cannot appear in Python source"
    return _error_at_index(source, stray.start(), reason)


def _error_at_index(source: Source, index: int, reason: str) -> UnreadableSource:
    line, column = source.text.count("\n", 0, index) + 1, index - source.text.rfind("\n", 0, index)
    return UnreadableSource.at(source.path, reason, line, column)


def _column(text: str, line: str, error: SyntaxError) -> int:
    if error.msg.startswith("f-string") and error.text and error.text.rstrip("\n") not in text:
        # Python 3.11 counts from the start of a replacement field, and does not say which.
        string = re.search(r"""(?i)\b(fr?|rf)['"]""", line)
        return string.start() + 1 if string else 1
    if not line.isascii():
        # Some errors count bytes and others code points. In ASCII text they agree.
        try:
            parse_natively(re.sub(r"[^\0-\x7f]", "z", text))
        except SyntaxError as twin:
            if (twin.msg, twin.lineno) == (error.msg, error.lineno):
                return twin.offset or 1
        except (RecursionError, MemoryError):
            pass
    return error.offset or 1
