"""`--statistics`: how many findings each rule has."""

from collections import Counter
from collections.abc import Iterable

from c1pvass_lint.findings import Finding
from c1pvass_lint.rules import RULES


def statistics(findings: Iterable[Finding]) -> str:
    """Laid out like flake8's, so that scripts which read those can read these."""
    counts = Counter(finding.code for finding in findings)
    return "".join(f"{count:<5} {code} {RULES[code].name}\n" for code, count in sorted(counts.items()))
