"""`path:line:column: CODE message`, one finding to a line."""

from c1pvass_lint.findings import Finding
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.text import SEVERITY_STYLES, Paint, position, printable
from c1pvass_lint.rules import RULES


def render(results: Results) -> str:
    return "".join(f"{headline(finding, results.paint)}\n" for finding in results.findings)


def headline(finding: Finding, paint: Paint) -> str:
    code = paint(finding.code, SEVERITY_STYLES[RULES[finding.code].severity])
    return f"{paint(position(finding.span), 'bold')}: {code} {printable(finding.message)}"
