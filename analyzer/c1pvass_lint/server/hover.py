"""Over the name in a recursive function's `def`: its cycle's part of `--report`."""

import re

from lsprotocol import types

from c1pvass_frontend.span import Span
from c1pvass_lint.formats.report import report
from c1pvass_lint.formats.text import printable, unpainted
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
    own = next((each for each in document.verdicts if each.span.line == line), None)
    if own is None:
        return None
    others = (each for each in document.verdicts if each is not own and own.cycle and each.cycle == own.cycle)
    # The report's closing tally, and the path of the file that the user is looking at, say nothing here.
    block = report([own, *others], unpainted).partition("\n\n")[0]
    return types.Hover(_verbatim(block.replace(f"({printable(own.span.path)}, ", "(")), extent)


def _verbatim(text: str) -> types.MarkupContent:
    """The text quotes the user's code, so its fence is longer than any run of backticks in it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")
