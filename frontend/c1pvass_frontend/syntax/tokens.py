"""A rough tokenizer that knows the newest string syntax, which the running `tokenize` may not.

It finds only what is needed to cut a file into pieces and to gauge their depth, and accepts any text.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_CODE = re.compile(
    r"""
      (?P<skip>    \\\n | \#[^\n]* )
    | (?P<fstring> (?i: [ft]r? | r[ft] ) (?P<quote> '{3} | "{3} | ' | " ) )
    | '{3} (?: [^\\] | \\. )*? (?: '{3} | \\?\Z )  |  ' (?: [^\\'\n] | \\. )* '?
    | "{3} (?: [^\\] | \\. )*? (?: "{3} | \\?\Z )  |  " (?: [^\\"\n] | \\. )* "?
    | \w+ | := | [^ \t\f]
    """,
    re.VERBOSE | re.DOTALL,
)

# What an open bracket can be, besides "(", "[", "{" and the quote of an f-string.
_FIELD, _FORMAT_SPEC = "field", "format spec"

# What to look for where the innermost open bracket holds text instead of code.
_TEXT = {
    _FORMAT_SPEC: re.compile(r"[{}]"),
    **{quote: re.compile(r"(?P<skip>\\[^{}]|\{\{)|\{|" + quote) for quote in ("'", '"', "'''", '"""')},
}


class Token(NamedTuple):
    text: str
    start: int
    end: int
    level: int
    """The number of brackets and f-strings that are open after this token."""


def tokens(text: str) -> Iterator[Token]:
    """Every token but comments and the literal parts of f-strings. Line breaks are tokens."""
    brackets = [""]
    index = 0
    while match := _TEXT.get(brackets[-1], _CODE).search(text, index):
        token, index, innermost = match[0], match.end(), brackets[-1]
        if match.lastgroup == "skip":
            continue
        if match.lastgroup == "fstring":
            brackets.append(match["quote"])
        elif innermost in _TEXT:
            if token == "{":
                brackets.append(_FIELD)
            else:
                brackets.pop()
        elif innermost == _FIELD and token in (":", ":="):
            brackets[-1] = _FORMAT_SPEC
        elif token in ("(", "[", "{"):
            brackets.append(token)
        elif innermost and token in (")", "]", "}"):
            brackets.pop()
        yield Token(token, match.start(), index, len(brackets) - 1)


def rough_depth(text: str) -> int:
    """An upper bound on the depth of any parser's tree for one logical line.

    Every token may add a level, until a comma starts the next item of its bracket.
    """
    brackets = [_Bracket()]
    for token in tokens(text):
        brackets[-1].count(token.text)
        if token.level == len(brackets):
            brackets.append(_Bracket())
        elif token.level < len(brackets) - 1:
            inner = brackets.pop()
            brackets[-1].enclose(inner)
    while len(brackets) > 1:
        inner = brackets.pop()
        brackets[-1].enclose(inner)
    return brackets[0].depth


class _Bracket:
    """What has been seen so far between one pair of brackets."""

    _COST = 10
    """A parser descends through every level of precedence at a bracket."""

    def __init__(self) -> None:
        self._item = self._longest_item = self._deepest_inner = 0
        self._in_parameters = 0
        self._in_comprehension = False

    def count(self, token: str) -> None:
        # The commas in `lambda a, b:` and `for a, b in` start no new item.
        if token == "lambda":
            self._in_parameters += 1
        elif token == ":" and self._in_parameters:
            self._in_parameters -= 1
        elif token == "for":
            self._in_comprehension = True
        if token == "," and not (self._in_parameters or self._in_comprehension):
            self._item = 0
        elif token != "\n":
            self._item += 1
            self._longest_item = max(self._longest_item, self._item)

    def enclose(self, inner: "_Bracket") -> None:
        self._deepest_inner = max(self._deepest_inner, inner.depth + self._COST)

    @property
    def depth(self) -> int:
        return self._longest_item + self._deepest_inner
