"""Comments that silence findings. They are read as flake8 reads them, and may also name a rule in words."""

import io
import re
import tokenize
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from c1pvass_frontend.source import Edit, Source
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import UNREADABLE_FILE, UNUSED_NOQA, Finding
from c1pvass_lint.rules import RULES

_NAME = re.compile(r"[A-Z]+[0-9]+|[A-Z]+(?:-[A-Z0-9]+)+", re.IGNORECASE)
_NAMES = rf"(?:\s*:\s*(?P<names>(?:(?:{_NAME.pattern})[,\s]*)+))?"
_ON_A_LINE = re.compile(r"# noqa" + _NAMES, re.IGNORECASE)
_FLAKE8S_FOR_THE_FILE = re.compile(r"\s*# flake8[:=]\s*noqa" + _NAMES, re.IGNORECASE)
_OURS_FOR_THE_FILE = re.compile(r"\s*#\s*c1pvass-lint\s*:\s*noqa" + _NAMES, re.IGNORECASE)
_CODES_BY_NAME = {rule.name: code for code, rule in RULES.items()}


class _Name(NamedTuple):
    """A code, the start of one, or a rule's name, as it stands in a comment."""

    text: str
    span: Span

    def covers(self, code: str) -> bool:
        return code.startswith(_CODES_BY_NAME.get(self.text.lower(), self.text))


class _Directive(NamedTuple):
    lines: range | None
    """None for the whole file."""
    names: tuple[_Name, ...]
    """Empty for every rule."""
    is_comment: bool
    """flake8 heeds the words in a string too."""
    is_flake8s: bool = True

    def silences(self, finding: Finding) -> bool:
        return self.reaches(finding) and (
            not self.names or any(name.covers(finding.code) for name in self.names)
        )

    def reaches(self, finding: Finding) -> bool:
        return self.lines is None or finding.span.line in self.lines


def can_be_silenced(finding: Finding) -> bool:
    """Whether to offer a comment for it."""
    return finding.code not in (UNREADABLE_FILE, UNUSED_NOQA)


class Comments:
    """The `noqa` comments of one file."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._joined: dict[int, range] = {}
        """For a line, the lines that share its comment. One that ends in a backslash or inside a string has
        no room for a comment, and uses that of a later line."""
        self._comment_starts: dict[int, int] = {}
        self._tokenize()
        self._directives = [
            directive
            for number, line in enumerate(source.lines, 1)
            if "noqa" in line.lower()
            for directive in self._directives_on(number, line)
        ]

    def without_silenced(self, findings: Iterable[Finding], *, but_flake8s: bool = False) -> list[Finding]:
        """With `but_flake8s`, the comments that flake8 knows are left for it to apply."""
        heeded = [each for each in self._directives if not (but_flake8s and each.is_flake8s)]
        return [finding for finding in findings if not any(each.silences(finding) for each in heeded)]

    def unused(self, findings: Sequence[Finding], codes: Collection[str]) -> Iterator[Finding]:
        """A CPV905 for each name that silences none of the findings, though all its rules are in `codes`."""
        for directive in filter(lambda each: each.is_comment, self._directives):
            reached = {finding.code for finding in findings if directive.reaches(finding)}
            for name in directive.names:
                rules = set(filter(name.covers, RULES))
                if rules and rules.issubset(codes) and not rules & {*reached, UNUSED_NOQA}:
                    where = "in this file" if directive.lines is None else "here"
                    yield Finding(name.span, UNUSED_NOQA, f"unused noqa: {name.text} reports nothing {where}")

    def to_silence(self, findings: Iterable[Finding]) -> list[Edit]:
        """What to insert: more codes in a line's `# noqa`, or else a new comment."""
        codes: dict[int, set[str]] = {}
        for finding in findings:
            codes.setdefault(self._sharing(finding.span.line)[-1], set()).add(finding.code)
        return [self._insertion(number, ", ".join(sorted(codes[number]))) for number in sorted(codes)]

    def _insertion(self, number: int, codes: str) -> Edit:
        for directive in self._directives:
            if directive.is_comment and directive.names and number in (directive.lines or ()):
                last = directive.names[-1].span
                return Edit(last._replace(column=last.end_column), f", {codes}")
        end = len(self._source.lines[number - 1].rstrip()) + 1
        return Edit(Span(self._source.path, number, end, number, end), f"  # noqa: {codes}")

    def _sharing(self, number: int) -> range:
        return self._joined.get(number, range(number, number + 1))

    def _directives_on(self, number: int, line: str) -> Iterator[_Directive]:
        comment_start = self._comment_starts.get(number, len(line))
        for found in _ON_A_LINE.finditer(line):
            yield _Directive(
                self._sharing(number), self._names(number, found), found.start() >= comment_start
            )
        is_comment = not line[:comment_start].strip()
        if match := _FLAKE8S_FOR_THE_FILE.match(line):
            yield _Directive(None, self._names(number, match), is_comment)
        if (match := _OURS_FOR_THE_FILE.match(line)) and (is_comment or number not in self._joined):
            yield _Directive(None, self._names(number, match), is_comment, is_flake8s=False)

    def _names(self, number: int, directive: re.Match[str]) -> tuple[_Name, ...]:
        names = _NAME.finditer(directive.string, *directive.span("names")) if directive["names"] else ()
        path = self._source.path
        return tuple(
            _Name(name[0], Span(path, number, name.start() + 1, number, name.end() + 1)) for name in names
        )

    def _tokenize(self) -> None:
        first, open_strings = 1, 0
        try:
            for token in tokenize.generate_tokens(io.StringIO(self._source.text).readline):
                kind = tokenize.tok_name[token.type]
                # From Python 3.12 on, an f-string comes in parts, with the line breaks of its fields.
                open_strings += kind.endswith("STRING_START") - kind.endswith("STRING_END")
                if kind == "COMMENT":
                    self._comment_starts[token.start[0]] = token.start[1]
                elif kind in ("NL", "NEWLINE") and not open_strings:
                    lines = range(first, token.start[0] + 1)
                    self._joined.update(dict.fromkeys(lines, lines))
                    first = lines.stop
        except (tokenize.TokenError, SyntaxError, UnicodeError):
            pass  # From here on, each line stands alone.
