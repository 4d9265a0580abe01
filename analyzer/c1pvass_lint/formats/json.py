"""Everything that is known, as one JSON object.

Each field is spelled out here, so that renaming an attribute cannot change the format by accident.
"""

import json

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence, Finding, Fix, Note
from c1pvass_lint.formats import Results
from c1pvass_lint.rules import RULES
from c1pvass_lint.verdicts import FunctionVerdict

_Object = dict[str, object]


def render(results: Results) -> str:
    findings = [_finding(finding, results.fixes.get(finding)) for finding in results.findings]
    document: _Object = {"findings": findings, "errors": list(results.errors)}
    if results.verdicts is not None:
        document["functions"] = list(map(_function, results.verdicts))
    return json.dumps(document, indent=2) + "\n"


def _finding(finding: Finding, fix: Fix | None) -> _Object:
    rule = RULES[finding.code]
    return {
        **_span(finding.span),
        "code": rule.code,
        "name": rule.name,
        "severity": rule.severity,
        "message": finding.message,
        "function": finding.function,
        "evidence": _evidence(finding.evidence) if finding.evidence else None,
        "related": list(map(_note, finding.related)),
        "fix": _fix(fix) if fix else None,
    }


def _fix(fix: Fix) -> _Object:
    return {"message": fix.message, "edits": [{**_span(span), "text": text} for span, text in fix.edits]}


def _evidence(evidence: Evidence) -> _Object:
    return {
        "kind": evidence.kind,
        "summary": evidence.summary,
        "entry": evidence.entry,
        "inputs": dict(evidence.inputs),
        "steps": list(map(_note, evidence.steps)),
    }


def _function(function: FunctionVerdict) -> _Object:
    counters = [
        {
            "name": counter.name,
            "starts": counter.starts,
            "lowest": counter.lowest,
            "highest": counter.highest,
            "unbounded": counter.unbounded,
        }
        for counter in function.counters
    ]
    checks = [
        {
            **_span(check.span),
            "kind": check.kind,
            "text": check.text,
            "verdict": check.verdict,
            "evidence": check.evidence,
            "unless": list(map(_note, check.unless)),
        }
        for check in function.checks
    ]
    return {
        **_span(function.span),
        "name": function.name,
        "counters": counters,
        "greatest_depth": function.greatest_depth,
        "checks": checks,
        "skipped": function.skipped,
        "ends": function.ends,
        "depth": function.depth,
        "unless": list(map(_note, function.unless)),
    }


def _note(note: Note) -> _Object:
    return {**_span(note.span), "message": note.message}


def _span(span: Span) -> _Object:
    return {
        "path": span.path,
        **({} if span.cell is None else {"cell": span.cell}),
        "line": span.line,
        "column": span.column,
        "end_line": span.end_line,
        "end_column": span.end_column,
    }
