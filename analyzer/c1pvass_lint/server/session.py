"""The conversation with an editor, over standard input and output.

Everything runs on the event loop. A check waits for a short pause in the typing, so the edits that pile up
during a slow check are all read before the next one starts, and only the last is checked. In a
long file, the functions that were edited come first, and the rest waits for a longer pause.
"""

import asyncio
import gc
from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from c1pvass_frontend.index.files import Files
from c1pvass_lint._version import __version__
from c1pvass_lint.findings import Finding
from c1pvass_lint.formats.text import printable
from c1pvass_lint.server.actions import KINDS, actions
from c1pvass_lint.server.diagnostics import NAME, diagnostic
from c1pvass_lint.server.document import Document, Setup
from c1pvass_lint.server.hover import hover
from c1pvass_lint.server.places import Places

_PAUSE, _LONG_PAUSE = 0.02, 0.5
"""In seconds."""
_LONG_FILE = 400
"""In lines."""
_COLLECTIONS = (*[0] * 49, 2)
"""The generation to collect after each check. Nearly all garbage is that check's own."""
_WATCHED = ("**/*.toml", "**/*.py")


class Session(LanguageServer):
    def __init__(self, setup: Setup) -> None:
        # Whole texts, since pygls misplaces a partial change in a text that holds a form feed.
        super().__init__(NAME, __version__, types.TextDocumentSyncKind.Full)
        self.is_shut_down = False
        self._setup = setup
        self._files = Files()
        """Kept from edit to edit, until there is reason to think that the disk has changed."""
        self._generations = cycle(_COLLECTIONS)
        self._documents: dict[str, Document] = {}
        self._checks: dict[str, asyncio.Task[None]] = {}
        self._shown: dict[str, tuple[Document, tuple[Finding, ...]]] = {}
        self._errors: dict[str, tuple[str, ...]] = {}
        self._on(types.INITIALIZED, self._watch_files)
        self._on(types.SHUTDOWN, self._shut_down)
        self._on(types.TEXT_DOCUMENT_DID_OPEN, self._opened)
        self._on(types.TEXT_DOCUMENT_DID_CHANGE, self._changed)
        self._on(types.TEXT_DOCUMENT_DID_CLOSE, self._closed)
        self._on(types.TEXT_DOCUMENT_DID_SAVE, self._disk_changed)
        self._on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, self._disk_changed)
        self._on(types.WORKSPACE_DID_CHANGE_CONFIGURATION, self._disk_changed)
        self._on(types.TEXT_DOCUMENT_HOVER, self._hover)
        self._on(types.TEXT_DOCUMENT_CODE_ACTION, self._actions, types.CodeActionOptions(KINDS))

    def _on(self, method: str, handler: Callable[[Any], object], options: object = None) -> None:
        self.feature(method, options)(partial(handler))  # pygls sets attributes, which a method cannot take.

    def _watch_files(self, _: types.InitializedParams) -> None:
        workspace = self.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if watching and watching.dynamic_registration:
            watchers = [types.FileSystemWatcher(pattern) for pattern in _WATCHED]
            options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
            wish = types.Registration(NAME, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            self.client_register_capability(types.RegistrationParams([wish]))

    def _shut_down(self, _: None) -> None:
        self.is_shut_down = True
        for check in self._checks.values():
            check.cancel()

    def _opened(self, params: types.DidOpenTextDocumentParams) -> None:
        self._files = Files()
        self._renew(params.text_document.uri, params.text_document.version)

    def _changed(self, params: types.DidChangeTextDocumentParams) -> None:
        self._renew(params.text_document.uri, params.text_document.version)

    def _disk_changed(self, _: object) -> None:
        """Findings depend on the settings, and on the files that a buffer imports."""
        self._files = Files()
        for document in list(self._documents.values()):
            self._renew(document.uri, document.version)

    def _closed(self, params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._forget(uri)
        self._errors.pop(uri, None)
        self._shown.pop(uri, None)
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def _forget(self, uri: str) -> None:
        self._documents.pop(uri, None)
        if check := self._checks.pop(uri, None):
            check.cancel()

    def _renew(self, uri: str, version: int) -> None:
        self._forget(uri)
        self._documents[uri] = Document(
            uri, version, self.workspace.get_text_document(uri).source, self._setup, self._files
        )
        self._checks[uri] = asyncio.create_task(self._check(self._documents[uri]))

    async def _check(self, document: Document) -> None:
        await asyncio.sleep(_PAUSE)
        earlier = self._shown.get(document.uri)
        is_edit = earlier and earlier[0].text != document.text and len(document.source.lines) > _LONG_FILE
        if first := earlier and is_edit and document.first_look(*earlier):
            self._show(document, first.findings)
            await asyncio.sleep(_LONG_PAUSE)
        self._complain(document)
        if not first or first.findings != document.outcome.findings:
            self._show(document, document.outcome.findings)

    def _show(self, document: Document, findings: tuple[Finding, ...]) -> None:
        places, self._shown[document.uri] = self._places(document), (document, findings)
        found = [diagnostic(each, places) for each in findings]
        self.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(document.uri, found, document.version)
        )
        # Left to itself, the collector would stop a later check for most of a second.
        gc.collect(next(self._generations))

    def _complain(self, document: Document) -> None:
        """Once, and not at each key or for each file that has the same wrong settings."""
        shown = {error for errors in self._errors.values() for error in errors}
        self._errors[document.uri] = document.outcome.errors
        for error in sorted(set(document.outcome.errors) - shown):
            message = f"{NAME}: {printable(error)}"
            self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    async def _settled(self, uri: str) -> Document | None:
        """The buffer that a request is about, once it is checked. None if the user has typed on since."""
        asked = self._documents.get(uri)
        while (document := self._documents.get(uri)) and asked and document.version == asked.version:
            if self._checks[uri].done():
                return document
            await asyncio.wait([self._checks[uri]])
        return None

    async def _hover(self, params: types.HoverParams) -> types.Hover | None:
        document = await self._settled(params.text_document.uri)
        return hover(document, params.position, self._places(document)) if document else None

    async def _actions(self, params: types.CodeActionParams) -> list[types.CodeAction] | None:
        document = await self._settled(params.text_document.uri)
        return actions(document, params, self._places(document)) if document else None

    def _places(self, document: Document) -> Places:
        return Places(document, self.workspace.position_codec)
