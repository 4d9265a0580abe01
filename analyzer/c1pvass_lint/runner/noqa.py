"""Comments that silence findings, read as flake8 reads them."""

import io
import re
import tokenize
from collections.abc import Iterable

from c1pvass_frontend.source import Source
from c1pvass_lint.findings import Finding

_CODES = r"(?::\s?(?P<codes>(?:[A-Z]+[0-9]+[,\s]*)+))?"
_ON_A_LINE = re.compile(r"# noqa" + _CODES, re.IGNORECASE)
_FOR_THE_FILE = re.compile(r"\s*# flake8[:=]\s*noqa" + _CODES, re.IGNORECASE)


def without_silenced(findings: Iterable[Finding], source: Source) -> list[Finding]:
    if "noqa" not in source.text.lower():
        return list(findings)
    for_the_file = list(filter(None, map(_FOR_THE_FILE.match, source.lines)))
    joined = _joined_lines(source)

    def is_silenced(finding: Finding) -> bool:
        lines = joined.get(finding.span.line, slice(finding.span.line - 1, finding.span.line))
        on_the_line = _ON_A_LINE.search("\n".join(source.lines[lines]))
        return any(_covers(comment, finding.code) for comment in [on_the_line, *for_the_file] if comment)

    return [finding for finding in findings if not is_silenced(finding)]


def _covers(comment: re.Match[str], code: str) -> bool:
    listed = comment["codes"]
    return listed is None or code.startswith(tuple(listed.replace(",", " ").split()))


def _joined_lines(source: Source) -> dict[int, slice]:
    """For each line number, the lines that share its comment.

    A line that ends in a backslash or inside a string has no room for one, and uses that of a later line.
    """
    joined: dict[int, slice] = {}
    first = 1
    try:
        for token in tokenize.generate_tokens(io.StringIO(source.text).readline):
            if token.type in (tokenize.NL, tokenize.NEWLINE):
                last = token.start[0]
                joined.update(dict.fromkeys(range(first, last + 1), slice(first - 1, last)))
                first = last + 1
    except (tokenize.TokenError, SyntaxError, UnicodeError):
        pass  # From here on, each line stands alone.
    return joined
