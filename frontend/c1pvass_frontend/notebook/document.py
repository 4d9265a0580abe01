"""A notebook's file: JSON in version 4 of Jupyter's format.

nbformat is not used: it imports a schema validator, refuses notebooks that Jupyter opens, and writes a file
back in its own layout.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from c1pvass_frontend.source import Edit, UnreadableSource

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"(?P<colon>\s*:)?')


class Document:
    def __init__(self, path: str, content: str | bytes) -> None:
        self._path = path
        self._encoding = json.detect_encoding(content) if isinstance(content, bytes) else "utf-8"
        try:
            text = content.decode(self._encoding) if isinstance(content, bytes) else content
            self._text = text.removeprefix("\ufeff")
            # Editors create a notebook as an empty file.
            self._root = json.loads(self._text) if self._text.strip() else {"cells": []}
        except json.JSONDecodeError as error:
            reason = f"the notebook is not valid JSON: {error.msg}"
            raise UnreadableSource.at(path, reason, error.lineno, error.colno) from None
        except UnicodeDecodeError as error:
            problem = f"byte 0x{error.object[error.start]:02x} is not valid {error.encoding.upper()}"
            raise UnreadableSource.at(path, f"{problem}; save the notebook as UTF-8") from None
        except (RecursionError, ValueError):
            raise self._malformed("its JSON is nested too deeply, or holds too long a number") from None

    def python_cells(self) -> Iterator[tuple[int, str]]:
        """The number and the text of each. A notebook in another language has none."""
        cells = _field(self._root, "cells")
        if _field(self._root, "worksheets") is not None:
            raise UnreadableSource.at(self._path, "the notebook is in format 3; save it again in Jupyter")
        if not isinstance(cells, list):
            raise self._malformed("it has no list of cells")
        metadata = _field(self._root, "metadata")
        if not _is_python(
            _field(metadata, "language_info", "name") or _field(metadata, "kernelspec", "language")
        ):
            return
        for number, cell in enumerate(cells, 1):
            if (kind := _field(cell, "cell_type")) not in ("code", "markdown", "raw", "heading"):
                raise self._malformed(f"cell {number} has no known cell_type")
            if kind == "code" and _is_python(_field(cell, "metadata", "vscode", "languageId")):
                pieces = _pieces(cell)
                if not all(isinstance(piece, str) for piece in pieces):
                    raise self._malformed(f"the source of cell {number} is not text")
                yield number, "".join(pieces)

    def content_with(self, edits: Mapping[int, Sequence[Edit]]) -> bytes:
        """The file with edits made in cells, by their numbers. All other bytes stay."""
        # With each string value replaced by its ordinal, the same path through the JSON leads to its place.
        literals = [match for match in _STRING.finditer(self._text) if not match["colon"]]
        ordinals = count()
        places = json.loads(
            _STRING.sub(lambda match: match[0] if match["colon"] else f"{next(ordinals)}", self._text)
        )
        splices: list[tuple[int, int, str]] = []
        for number, wanted in edits.items():
            pieces = [literals[ordinal] for ordinal in _pieces(places["cells"][number - 1])]
            ends = [pieces[0].start() + 1, *(end for piece in pieces for end in _character_ends(piece))]
            text = "".join(_pieces(self._root["cells"][number - 1]))
            starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text))]
            for span, new in wanted:
                start = ends[starts[span.line - 1] + span.column - 1]
                end = ends[starts[span.end_line - 1] + span.end_column - 1]
                splices.append((start, end, json.dumps(new)[1:-1]))
        text = self._text
        for start, end, new in sorted(splices, reverse=True):
            text = text[:start] + new + text[end:]
        return text.encode(self._encoding)

    def _malformed(self, problem: str) -> UnreadableSource:
        return UnreadableSource.at(self._path, f"this is not a Jupyter notebook: {problem}")


def _field(value: object, *keys: str) -> object:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _is_python(language: object) -> bool:
    return not isinstance(language, str) or not language or language.lower().startswith(("python", "ipython"))


def _pieces(cell: object) -> list[Any]:
    """A cell's source is one string or a list of them."""
    source = _field(cell, "source")
    return source if isinstance(source, list) else [source]


def _character_ends(literal: re.Match[str]) -> Iterator[int]:
    """Where in the file each character of a string ends. A surrogate pair of escapes is one character."""
    character = re.compile(r"(?is)\\ud[89ab]..\\ud[c-f]..|\\u....|\\.|.")
    return (each.end() for each in character.finditer(literal.string, literal.start() + 1, literal.end() - 1))
