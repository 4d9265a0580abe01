"""What the editor offers to do about a finding: make its proved fix, or silence it."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from c1pvass_frontend.source import Edit
from c1pvass_lint.findings import Finding
from c1pvass_lint.runner.noqa import Comments, can_be_silenced
from c1pvass_lint.server.diagnostics import NAME, diagnostic
from c1pvass_lint.server.document import Document
from c1pvass_lint.server.places import Places

_QUICK_FIX = types.CodeActionKind.QuickFix.value
_FIX_ALL = f"{types.CodeActionKind.SourceFixAll.value}.{NAME}"
KINDS = (_QUICK_FIX, _FIX_ALL)


def actions(document: Document, params: types.CodeActionParams, places: Places) -> list[types.CodeAction]:
    """Editors ask at every move of the cursor, so the whole file is fixed only if they ask for just that."""
    wanted = params.context.only or [_QUICK_FIX]
    offered: list[types.CodeAction] = []
    if _is_among(_QUICK_FIX, wanted):
        first, last = params.range.start.line + 1, params.range.end.line + 1
        for finding in document.outcome.findings:
            if finding.span.line <= last and first <= finding.span.end_line:
                offered += _quick_fixes(document, finding, places)
    if _is_among(_FIX_ALL, wanted) and (edits := document.all_fixes()):
        offered.append(
            types.CodeAction(f"Make all fixes of {NAME}", _FIX_ALL, edit=_change(document, edits, places))
        )
    return offered


def _quick_fixes(document: Document, finding: Finding, places: Places) -> Iterator[types.CodeAction]:
    shown = [diagnostic(finding, places)]
    if fix := document.fix_for(finding):
        change = _change(document, fix.edits, places)
        yield types.CodeAction(
            f"{finding.code}: {fix.message}", _QUICK_FIX, shown, is_preferred=True, edit=change
        )
    if can_be_silenced(finding):
        change = _change(document, Comments(document.source).to_silence([finding]), places)
        yield types.CodeAction(f"{finding.code}: Add # noqa to this line", _QUICK_FIX, shown, edit=change)


def _change(document: Document, edits: Iterable[Edit], places: Places) -> types.WorkspaceEdit:
    changes = [types.TextEdit(places.range(span), text) for span, text in edits]
    return types.WorkspaceEdit({document.uri: changes})


def _is_among(kind: str, wanted: Iterable[str]) -> bool:
    """Kinds form a tree: `source` takes in `source.fixAll`."""
    return any(f"{kind}.".startswith(f"{getattr(each, 'value', each)}.") for each in wanted)
