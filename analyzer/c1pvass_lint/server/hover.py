"""Over the name in a recursive function's `def`: its part of `--report`."""

import re

from lsprotocol import types

from c1pvass_frontend.span import Span
from c1pvass_lint.formats.report import report
from c1pvass_lint.formats.text import unpainted
from c1pvass_lint.server.document import Document
from c1pvass_lint.server.places import Places

_HEADING = re.compile(r"\s*((?:async\s+)?def\s+\w+)")


def hover(document: Document, position: types.Position, places: Places) -> types.Hover | None:
    line = position.line + 1
    heading = _HEADING.match("".join(document.source.lines[line - 1 : line]))
    if heading is None:
        return None
    extent = places.range(Span(document.source.path, line, heading.start(1) + 1, line, heading.end(1) + 1))
    if not extent.start <= position <= extent.end:
        return None
    verdicts = [verdict for verdict in document.verdicts if verdict.span.line == line]
    if not verdicts:
        return None
    # The report's first line gives the name and the place, which the user is looking at.
    facts = report(verdicts[:1], unpainted).splitlines()[1:]
    return types.Hover(_verbatim("\n".join(fact.removeprefix("  ") for fact in facts)), extent)


def _verbatim(text: str) -> types.MarkupContent:
    """The text quotes the user's code, so its fence is longer than any run of backticks in it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")
