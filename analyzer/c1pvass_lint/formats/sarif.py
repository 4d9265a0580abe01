"""A SARIF 2.1.0 log, with each rule's page as its help and each failing run as a code flow."""

import json
import os
import re
from pathlib import Path
from urllib.parse import quote

from c1pvass_frontend.span import Span
from c1pvass_lint._version import __version__
from c1pvass_lint.findings import Finding, Note
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import checkout_folder, path_in
from c1pvass_lint.formats.pages import advice, page
from c1pvass_lint.rules import RULES, Rule

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_ROOT = "%SRCROOT%"
_RULE_INDEXES = {code: index for index, code in enumerate(RULES)}

_Object = dict[str, object]


def render(results: Results) -> str:
    checkout = checkout_folder("GITHUB_WORKSPACE")
    driver = {"name": "c1pvass-lint", "version": __version__, "rules": list(map(_rule, RULES.values()))}
    notifications = [{"level": "error", "message": _message(error)} for error in results.errors]
    run = {
        "tool": {"driver": driver},
        "invocations": [
            {"executionSuccessful": not results.errors, "toolExecutionNotifications": notifications}
        ],
        "originalUriBaseIds": {_ROOT: {"uri": Path(checkout).as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(finding, checkout) for finding in results.findings],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(rule: Rule) -> _Object:
    return {
        "id": rule.code,
        "name": rule.name,
        "shortDescription": _message(rule.summary),
        "fullDescription": _message(f"{rule.summary} {advice(rule)}"),
        "help": dict.fromkeys(("text", "markdown"), _without_placeholders(page(rule))),
        "defaultConfiguration": {"level": rule.severity, "enabled": rule.on_by_default},
    }


def _result(finding: Finding, checkout: str) -> _Object:
    location = _location(finding.span, checkout)
    if finding.function:
        location["logicalLocations"] = [{"fullyQualifiedName": finding.function, "kind": "function"}]
    result: _Object = {
        "ruleId": finding.code,
        "ruleIndex": _RULE_INDEXES[finding.code],
        "level": RULES[finding.code].severity,
        "message": _message(finding.message),
        "locations": [location],
    }
    if finding.related:
        notes = enumerate(finding.related)
        result["relatedLocations"] = [{"id": index, **_note(note, checkout)} for index, note in notes]
    if evidence := finding.evidence:
        result["properties"] = {"evidence": {"kind": evidence.kind, "summary": evidence.summary}}
        if steps := [{"location": _note(step, checkout)} for step in evidence.steps]:
            result["codeFlows"] = [
                {"message": _message(evidence.summary), "threadFlows": [{"locations": steps}]}
            ]
    return result


def _note(note: Note, checkout: str) -> _Object:
    return {**_location(note.span, checkout), "message": _message(note.message)}


def _location(span: Span, checkout: str) -> _Object:
    path = path_in(checkout, span.path)
    if os.path.isabs(path):
        artifact = {"uri": Path(path).as_uri()}
    else:
        artifact = {"uri": quote(os.fsencode(path)), "uriBaseId": _ROOT}
    region = {
        "startLine": span.line,
        "startColumn": span.column,
        "endLine": span.end_line,
        "endColumn": span.end_column,
    }
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}


def _message(text: str) -> _Object:
    """Even in plain text, `table[key](0)` would be a link (section 3.11.6)."""
    unlinked = re.sub(r"[\\\[\]]", r"\\\g<0>", text) if "](" in text else text
    return {"text": _without_placeholders(unlinked)}


def _without_placeholders(text: str) -> str:
    """A literal brace is doubled (section 3.11.5)."""
    return text.replace("{", "{{").replace("}", "}}")
