"""A function's model for Graphviz, with the source line on each state."""

import c1pvass
from c1pvass_frontend.source import Source
from c1pvass_frontend.span import Span
from c1pvass_lint.analysis.model import Exhibit
from c1pvass_lint.formats.text import printable

_WIDEST_LINE = 48
_IN_LABELS = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def picture(exhibit: Exhibit, function: str, source: Source) -> str:
    labels = {state: _source_line(span, source) for state, span in exhibit.spans.items()}
    drawing = c1pvass.to_dot(exhibit.model, labels).rstrip().removesuffix("}")
    caption = printable(f"{function}(), counter: {exhibit.counter}").translate(_IN_LABELS)
    # The engine draws from left to right, which with source lines gives a ribbon many screens wide. In DOT
    # the last value of an attribute counts.
    return f'{drawing}  graph [rankdir=TB, ranksep=0.25, labelloc=t, label="{caption}"];\n}}\n'


def _source_line(span: Span, source: Source) -> str:
    """A state in an imported function names its file instead."""
    if span.path != source.path:
        return printable(f"{span.path}:{span.line}")
    code = printable(source.lines[span.line - 1].strip())
    return f"{span.line}: {code if len(code) <= _WIDEST_LINE else code[:_WIDEST_LINE] + '...'}"
