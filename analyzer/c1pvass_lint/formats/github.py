"""Workflow commands, which GitHub Actions turns into annotations on the changed lines."""

from c1pvass_lint.findings import Finding
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import checkout_folder, path_in
from c1pvass_lint.formats.text import in_the_file, printable
from c1pvass_lint.rules import RULES

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_IN_DATA = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTIES = _IN_DATA | str.maketrans({":": "%3A", ",": "%2C"})


def render(results: Results) -> str:
    checkout = checkout_folder("GITHUB_WORKSPACE")
    return "".join(_annotation(finding, checkout) for finding in results.findings)


def _annotation(finding: Finding, checkout: str) -> str:
    span, rule = in_the_file(finding.span), RULES[finding.code]
    path = path_in(checkout, span.path)
    properties: dict[str, object] = {"file": path, "line": span.line, "endLine": span.end_line}
    if span.line == span.end_line:  # GitHub takes columns only within one line.
        properties |= {"col": span.column, "endColumn": span.end_column}
    properties["title"] = f"{rule.code} {rule.name}"
    listed = ",".join(f"{key}={str(value).translate(_IN_PROPERTIES)}" for key, value in properties.items())
    # The log shows only the message, so that repeats the position.
    cell = "" if finding.span.cell is None else f"cell {finding.span.cell}:"
    place = f"{path}:{cell}{finding.span.line}:{finding.span.column}"
    message = f"{place}: {rule.code} {finding.message}".translate(_IN_DATA)
    return printable(f"::{_COMMANDS[rule.severity]} {listed}::{message}") + "\n"
