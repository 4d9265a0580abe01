"""A GitLab Code Quality report."""

import hashlib
import json
from collections import Counter

from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import checkout_folder, path_in
from c1pvass_lint.rules import RULES

_SEVERITIES = {"error": "major", "warning": "minor", "note": "info"}


def render(results: Results) -> str:
    checkout = checkout_folder("CI_PROJECT_DIR")
    seen = Counter[str]()
    issues = []
    for finding in results.findings:
        span, path = finding.span, path_in(checkout, finding.span.path)
        # GitLab matches issues across commits by fingerprint and drops duplicates. So it has no line number
        # in it, nor the message, which may quote one; and findings that are otherwise alike are numbered.
        code_there = (results.line(span.path, span.line) or "").strip()
        identity = json.dumps([path, finding.code, finding.function, code_there])
        seen[identity] += 1
        issues.append(
            {
                "description": f"{finding.code} {finding.message}",
                "check_name": finding.code,
                "fingerprint": hashlib.sha256(f"{identity}{seen[identity]}".encode()).hexdigest(),
                "severity": _SEVERITIES[RULES[finding.code].severity],
                "location": {"path": path, "lines": {"begin": span.line, "end": span.end_line}},
            }
        )
    return json.dumps(issues, indent=2) + "\n"
