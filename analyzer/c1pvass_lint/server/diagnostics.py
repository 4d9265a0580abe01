"""A finding as the editor shows it."""

from lsprotocol import types

from c1pvass_lint.findings import Finding
from c1pvass_lint.rules import RULES
from c1pvass_lint.server.places import Places

NAME = "c1pvass-lint"

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def diagnostic(finding: Finding, places: Places) -> types.Diagnostic:
    related = [
        types.DiagnosticRelatedInformation(places.location(note.span), note.message)
        for note in finding.related
    ]
    return types.Diagnostic(
        range=places.range(finding.span),
        message=finding.message,
        severity=_SEVERITIES[RULES[finding.code].severity],
        code=finding.code,
        source=NAME,
        related_information=related or None,
    )
