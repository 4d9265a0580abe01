"""Each finding with its source, its evidence, the lines that it involves, and how to fix it."""

import textwrap
from collections.abc import Iterator

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence, Finding
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.excerpt import excerpt
from c1pvass_lint.formats.flake8 import headline
from c1pvass_lint.formats.pages import advice
from c1pvass_lint.formats.text import SEVERITY_STYLES, Paint, line_in_words, printable
from c1pvass_lint.rules import RULES

_WIDTH = 100
_EVIDENCE_LABELS = {"proof": "Proof", "exhausted": "Every run tried", "witness": "Failing run"}


def render(results: Results) -> str:
    blocks = ("".join(f"{line}\n" for line in _block(finding, results)) for finding in results.findings)
    return "\n".join(blocks)


def _block(finding: Finding, results: Results) -> Iterator[str]:
    rule, paint = RULES[finding.code], results.paint
    yield headline(finding, paint)
    yield from excerpt(finding.span, results, SEVERITY_STYLES[rule.severity], context=1)
    for note in finding.related:
        yield from _paragraph(f"See {_place(note.span, finding.span.path)}", note.message, paint)
        yield from excerpt(note.span, results, "cyan")
    if finding.evidence:
        yield from _evidence(finding.evidence, finding.span.path, paint)
    yield from _paragraph("Fix", advice(rule), paint)
    yield from _paragraph("More", f"c1pvass-lint --explain {rule.code}", paint)


def _evidence(evidence: Evidence, path: str, paint: Paint) -> Iterator[str]:
    yield from _paragraph(_EVIDENCE_LABELS[evidence.kind], evidence.summary, paint)
    if evidence.entry and evidence.inputs:
        arguments = ", ".join(f"{name}={value}" for name, value in evidence.inputs)
        yield f"    {paint('input:', 'blue')} {printable(f'{evidence.entry}({arguments})')}"
    for step in evidence.steps:
        yield f"    {paint(_place(step.span, path) + ':', 'blue')} {printable(step.message)}"


def _paragraph(label: str, text: str, paint: Paint) -> Iterator[str]:
    lead = f"  {label}: "
    first, *rest = textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=" " * len(lead),
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    ) or [""]
    yield f"  {paint(f'{label}:', 'bold')} {first.lstrip()}"
    yield from rest


def _place(span: Span, path: str) -> str:
    """Where a span is, for someone who is looking at the file `path`."""
    return line_in_words(span) if span.path == path else f"{printable(span.path)}, {line_in_words(span)}"
