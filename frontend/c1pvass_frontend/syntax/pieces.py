"""Cut a file, valid or not, into the smallest pieces that can be parsed one by one.

A piece is a decorator, the header of a block, or the simple statements of one logical line:

    if n > 0: a = 1; b = 2      has the pieces `if n > 0:` and `a = 1; b = 2`
"""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.syntax.tokens import Token, tokens

_BLOCK_KEYWORDS = {"def", "class", "if", "elif", "else", "while", "for", "with", "try", "except", "finally"}


class Piece(NamedTuple):
    kind: str
    """A header's keywords, such as "async def" or "except *"; "@"; or "" for simple statements."""
    text: str
    start: int
    """The index in the file's text."""
    line: int
    offset: int
    """From the start of the line, in UTF-8 bytes."""


def pieces(text: str) -> Iterator[Piece]:
    line, counted = 1, 0
    for kind, run in _runs(text):
        start = run[0].start
        line += text.count("\n", counted, start)
        counted = start
        yield Piece(kind, text[start : run[-1].end], start, line, len(_line_up_to(text, start).encode()))


def _runs(text: str) -> Iterator[tuple[str, list[Token]]]:
    case_indents: list[int] = []  # `case` is a keyword only directly inside a `match` block.
    kind = ""
    for line in _logical_lines(text):
        indent = len(_line_up_to(text, line[0].start).rpartition("\f")[2])
        case_indents = [each for each in case_indents if each <= indent] + [indent] * (kind == "match")
        kind = "case" if indent in case_indents else _kind(line)
        split = len(line) if kind in ("", "@") else _header_length(line)
        yield kind, line[:split]
        if line[split:]:
            yield "", line[split:]


def _logical_lines(text: str) -> Iterator[list[Token]]:
    line: list[Token] = []
    for token in tokens(text):
        if token.text != "\n":
            line.append(token)
        elif line and token.level == 0:
            yield line
            line = []
    if line:
        yield line


def _kind(line: list[Token]) -> str:
    match [token.text for token in line[:2]]:
        case ["async", "def" | "for" | "with"] | ["except", "*"] as keywords:
            return " ".join(keywords)
        case [first, *_] if first in _BLOCK_KEYWORDS or first == "@":
            return first
        case ["match", _] if line[-1].text == ":":
            return "match"
    return ""


def _header_length(line: list[Token]) -> int:
    """The number of tokens up to the colon that opens the block."""
    lambdas = 0
    for length, token in enumerate(line, 1):
        if token.level == 0:
            lambdas += (token.text == "lambda") - (token.text == ":")
            if lambdas < 0:
                return length
    return len(line)


def _line_up_to(text: str, index: int) -> str:
    return text[text.rfind("\n", 0, index) + 1 : index]
