"""A SARIF 2.1.0 log, with each rule's page as its help and each failing run as a code flow."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from c1pvass_frontend.span import Span
from c1pvass_lint._version import __version__
from c1pvass_lint.findings import Finding, Fix, Note
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import checkout_folder, path_in
from c1pvass_lint.formats.fingerprints import fingerprints, line_hashes
from c1pvass_lint.formats.pages import advice, page
from c1pvass_lint.formats.text import in_the_file, naming_the_cell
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
        "results": list(_results(results, checkout)),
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


def _results(results: Results, checkout: str) -> Iterator[_Object]:
    identities = zip(results.findings, fingerprints(results, checkout), line_hashes(results), strict=True)
    for finding, fingerprint, line_hash in identities:
        known_by = {"c1pvassFinding/v1": fingerprint, "primaryLocationLineHash": line_hash or fingerprint}
        result = {**_result(finding, checkout), "partialFingerprints": known_by}
        # A viewer would make a cell's edit in the notebook's JSON.
        if (fix := results.fixes.get(finding)) and finding.span.cell is None:
            result["fixes"] = [_fix(fix, finding.span.path, checkout)]
        yield result


def _result(finding: Finding, checkout: str) -> _Object:
    location = _location(finding.span, checkout)
    if finding.function:
        location["logicalLocations"] = [{"fullyQualifiedName": finding.function, "kind": "function"}]
    result: _Object = {
        "ruleId": finding.code,
        "ruleIndex": _RULE_INDEXES[finding.code],
        "level": RULES[finding.code].severity,
        "message": _message(naming_the_cell(finding.span, finding.message)),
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
    return {**_location(note.span, checkout), "message": _message(naming_the_cell(note.span, note.message))}


def _fix(fix: Fix, path: str, checkout: str) -> _Object:
    replacements = [
        {"deletedRegion": _region(span), "insertedContent": {"text": text}} for span, text in fix.edits
    ]
    change = {"artifactLocation": _artifact(path, checkout), "replacements": replacements}
    return {"description": _message(fix.message), "artifactChanges": [change]}


def _artifact(path: str, checkout: str) -> _Object:
    path = path_in(checkout, path)
    if os.path.isabs(path):
        return {"uri": Path(path).as_uri()}
    return {"uri": quote(os.fsencode(path)), "uriBaseId": _ROOT}


def _location(span: Span, checkout: str) -> _Object:
    artifact = _artifact(span.path, checkout)
    location: _Object = {
        "physicalLocation": {"artifactLocation": artifact, "region": _region(in_the_file(span))}
    }
    if span.cell is not None:
        location["properties"] = {"cell": span.cell, "cellRegion": _region(span)}
    return location


def _region(span: Span) -> _Object:
    return {
        "startLine": span.line,
        "startColumn": span.column,
        "endLine": span.end_line,
        "endColumn": span.end_column,
    }


def _message(text: str) -> _Object:
    """Even in plain text, `table[key](0)` would be a link (section 3.11.6)."""
    unlinked = re.sub(r"[\\\[\]]", r"\\\g<0>", text) if "](" in text else text
    return {"text": _without_placeholders(unlinked)}


def _without_placeholders(text: str) -> str:
    """A literal brace is doubled (section 3.11.5)."""
    return text.replace("{", "{{").replace("}", "}}")
