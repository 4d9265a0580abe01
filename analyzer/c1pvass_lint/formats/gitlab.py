"""A GitLab Code Quality report."""

import json

from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import checkout_folder, path_in
from c1pvass_lint.formats.fingerprints import fingerprints
from c1pvass_lint.formats.text import outside_cells
from c1pvass_lint.rules import RULES

_SEVERITIES = {"error": "major", "warning": "minor", "note": "info"}


def render(results: Results) -> str:
    checkout = checkout_folder("CI_PROJECT_DIR")
    findings = map(outside_cells, results.findings)
    issues = [
        {
            "description": f"{finding.code} {finding.message}",
            "check_name": finding.code,
            "fingerprint": fingerprint,
            "severity": _SEVERITIES[RULES[finding.code].severity],
            "location": {
                "path": path_in(checkout, finding.span.path),
                "lines": {"begin": finding.span.line, "end": finding.span.end_line},
            },
        }
        for finding, fingerprint in zip(findings, fingerprints(results, checkout), strict=True)
    ]
    return json.dumps(issues, indent=2) + "\n"
