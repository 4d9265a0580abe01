"""Source files: from bytes to text, decoded and split into lines the way Python does it."""

import codecs
import os
import re
import stat
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol, Self

from c1pvass_frontend.span import Span

MAX_FILE_SIZE = 10_000_000
"""In bytes. A syntax tree takes about a hundred times the memory of its source."""
MAX_NOTEBOOK_SIZE = 200_000_000
"""Most of a large notebook is pictures. Its code has the limit of any other file."""

# PEP 263: a comment on the first line, or on the second if the first holds no code.
_COOKIE = rb"(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_WIDE_MARKS = {
    "UTF-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "UTF-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}

_SPECIAL_FILES = {
    stat.S_IFDIR: "a folder",
    stat.S_IFIFO: "a named pipe",
    stat.S_IFSOCK: "a socket",
    stat.S_IFCHR: "a device",
    stat.S_IFBLK: "a device",
}


class UnreadableSource(Exception):
    """A file cannot be read, decoded or parsed. `reason` names the cause, for the user."""

    def __init__(self, span: Span, reason: str) -> None:
        super().__init__(span, reason)  # Pickling rebuilds an exception from these.
        self.span = span
        self.reason = reason

    @classmethod
    def at(cls, path: str, reason: str, line: int = 1, column: int = 1) -> Self:
        """The error for one point of a file, by default its start."""
        return cls(Span(path, line, column, line, column), reason)

    def __str__(self) -> str:
        return f"{self.span.path}:{self.span.line}:{self.span.column}: {self.reason}"


class Located(Protocol):
    """An `ast` node that has a position: lines from 1, offsets from 0 in UTF-8 bytes."""

    @property
    def lineno(self) -> int: ...
    @property
    def col_offset(self) -> int: ...
    @property
    def end_lineno(self) -> int | None: ...
    @property
    def end_col_offset(self) -> int | None: ...


class Edit(NamedTuple):
    """Put `text` in place of `span`, which is empty for an insertion."""

    span: Span
    text: str


class Source:
    r"""The text of one file, with no byte-order mark and with "\n" for every line break."""

    has_cells = False
    """Whether this is a `Notebook`, told without importing that."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = _normalise_newlines(text.removeprefix("\ufeff"))
        first_break = re.search(r"\r\n?|\n", text)
        self.line_break = first_break[0] if first_break else "\n"
        """How the file itself ends its first line."""

    @classmethod
    def from_text(cls, path: str, text: str) -> Self:
        """Wrap text that is already decoded, such as an editor's buffer."""
        check_size(path, len(text))
        return cls(path, text)

    @classmethod
    def from_bytes(cls, path: str, data: bytes) -> Self:
        """Decode a file's content, heeding a byte-order mark and a coding cookie."""
        check_size(path, len(data))
        _check_is_text(path, data)
        return cls(path, _decode(path, data))

    @cached_property
    def lines(self) -> list[str]:
        """The lines, without their breaks. Unlike in `str.splitlines`, form feeds and U+2028 end none."""
        return self.text.removesuffix("\n").split("\n") if self.text else []

    def span(self, node: Located) -> Span:
        """Where an `ast` node lies, in the columns that people and editors count."""
        end_line = node.end_lineno or node.lineno
        end_offset = node.col_offset if node.end_col_offset is None else node.end_col_offset
        if self.text.isascii():
            return Span(self.path, node.lineno, node.col_offset + 1, end_line, end_offset + 1)
        column = self._column(node.lineno, node.col_offset)
        return Span(self.path, node.lineno, column, end_line, self._column(end_line, end_offset))

    def excerpt(self, span: Span) -> str:
        """Exactly the text that a span covers."""
        lines = self.lines[span.line - 1 : span.end_line]
        if not lines:
            return ""
        if span.end_line <= len(self.lines):
            lines[-1] = lines[-1][: span.end_column - 1]
        lines[0] = lines[0][span.column - 1 :]
        return "\n".join(lines)

    def lines_around(self, span: Span) -> Sequence[str]:
        """The lines that a reported span counts: the file's, or in a notebook those of one cell."""
        return self.lines

    def content_with(self, content: bytes, edits: Sequence[Edit]) -> bytes:
        """The bytes that this source was read from, with edits of its text made. All other bytes stay."""
        encoding = _encoding(self.path, content)
        mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
        lines = content.removeprefix(mark).splitlines(keepends=True)

        def offset(line: int, column: int) -> int:
            return len(self.lines[line - 1][: column - 1].encode(encoding))

        for span, text in sorted(edits, reverse=True):
            before = lines[span.line - 1][: offset(span.line, span.column)]
            after = lines[span.end_line - 1][offset(span.end_line, span.end_column) :]
            new = text.replace("\n", self.line_break).encode(encoding)
            lines[span.line - 1 : span.end_line] = [before + new + after]
        return mark + b"".join(lines)

    def _column(self, line: int, offset: int) -> int:
        if line > len(self.lines) or self.lines[line - 1].isascii():
            return offset + 1
        return len(self.lines[line - 1].encode()[:offset].decode(errors="ignore")) + 1


def is_notebook(path: str) -> bool:
    return path.lower().endswith(".ipynb")


def read_source(path: str | os.PathLike[str]) -> Source:
    path = os.fspath(path)
    return source_from(path, read_bytes(path))


def source_from(path: str, content: str | bytes) -> Source:
    """A file's content, as code or as a notebook."""
    if is_notebook(path) or _is_notebook_by_content(path, content):
        from c1pvass_frontend.notebook import Notebook

        return Notebook(path, content)
    return plain_source(path, content)


def opens_with_a_brace(content: str | bytes) -> bool:
    """In any encoding of Unicode, after any byte-order mark."""
    start = content[:200] if isinstance(content, bytes) else content[:200].encode(errors="ignore")
    return start.lstrip(b"\0\t\n\r \xbb\xbf\xef\xfe\xff").startswith(b"{")


def _is_notebook_by_content(path: str, content: str | bytes) -> bool:
    """Read as code, a notebook on standard input would be one harmless `dict`."""
    if path.endswith((".py", ".pyw")) or not opens_with_a_brace(content):
        return False
    return b'"nbformat"' in content if isinstance(content, bytes) else '"nbformat"' in content


def plain_source(path: str, content: str | bytes) -> Source:
    return Source.from_bytes(path, content) if isinstance(content, bytes) else Source.from_text(path, content)


def read_bytes(path: str) -> bytes:
    """Read a regular file. Anything else is refused unopened, since reading it may block."""
    try:
        status = os.stat(path)
        kind = stat.S_IFMT(status.st_mode)
        if kind != stat.S_IFREG:
            what = _SPECIAL_FILES.get(kind, "a special file")
            raise UnreadableSource.at(path, f"this is {what}, not a regular file")
        check_size(path, status.st_size, MAX_NOTEBOOK_SIZE if is_notebook(path) else MAX_FILE_SIZE)
        with open(path, "rb", buffering=0) as file:
            return file.readall()
    except OSError as error:
        dangling = isinstance(error, FileNotFoundError) and os.path.islink(path)
        cause = "it is a symbolic link whose target does not exist" if dangling else error.strerror or error
        raise UnreadableSource.at(path, f"cannot read the file: {cause}") from None


def split_lines(text: str) -> list[str]:
    return _normalise_newlines(text).split("\n")


def _normalise_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def check_size(path: str, size: int, limit: int = MAX_FILE_SIZE) -> None:
    if size > limit:
        raise UnreadableSource.at(path, f"the file is larger than the limit of {limit // 10**6} MB")


def _check_is_text(path: str, data: bytes) -> None:
    if encoding := _wide_encoding(data):
        reason = f"the file is saved as {encoding}, which Python cannot read; save it as UTF-8"
        raise UnreadableSource.at(path, reason)
    if (index := data.find(b"\0")) >= 0:
        reason = "the file holds a null byte: it is binary data, not Python source"
        raise _error_after(path, data[:index].decode(errors="replace"), reason)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by its mark or by a start that reads as ASCII text in it."""
    for name, marks in _WIDE_MARKS.items():
        if data.startswith(marks):
            return name
    if b"\0" in data[:4]:
        for name in _WIDE_MARKS:
            for order in ("LE", "BE"):
                start = data[:64].decode(name + order, errors="replace")
                readable = sum(" " <= character <= "~" or character in "\t\r\n" for character in start)
                if 2 * readable > len(start):
                    return name
    return None


def _encoding(path: str, data: bytes) -> str:
    cookie = re.match(_COOKIE, data.removeprefix(codecs.BOM_UTF8))
    return _declared_encoding(path, cookie, data.startswith(codecs.BOM_UTF8)) if cookie else "UTF-8"


def _decode(path: str, data: bytes) -> str:
    encoding = _encoding(path, data)
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        cookie = re.match(_COOKIE, data)
        fix = "correct the coding cookie" if cookie else "declare its encoding in a coding cookie"
        reason = f"byte 0x{data[error.start]:02x} is not valid {encoding}; save the file as UTF-8 or {fix}"
        raise _error_after(path, data[: error.start].decode(encoding, errors="replace"), reason) from None
    except UnicodeError as error:
        raise UnreadableSource.at(path, f"the file is not valid {encoding}: {error}") from None


def _declared_encoding(path: str, cookie: re.Match[bytes], has_mark: bool) -> str:
    name = cookie[1].decode()
    # Like Python, allow a suffix on the two commonest names: Emacs writes "utf-8-unix".
    common = re.match(r"(utf-8|latin-1|iso-8859-1|iso-latin-1)(-|$)", name.lower().replace("_", "-"))
    encoding = common[1].replace("iso-latin", "latin") if common else name
    try:
        if b"# coding: name\n".decode(encoding, errors="replace") != "# coding: name\n":
            problem = "in which Python source cannot be written"
        elif has_mark and encoding != "utf-8":
            problem = "but after a byte-order mark Python allows only 'utf-8'"
        else:
            return encoding
    except (LookupError, UnicodeError):
        problem = "which is not a known text encoding"
    before = cookie.string[: cookie.start(1)].decode(errors="replace")
    raise _error_after(path, before, f"the coding cookie says {name!r}, {problem}")


def _error_after(path: str, before: str, reason: str) -> UnreadableSource:
    """The error at the character that follows the text `before`."""
    lines = split_lines(before)
    return UnreadableSource.at(path, reason, len(lines), len(lines[-1]) + 1)
