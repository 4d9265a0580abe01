"""An editor with one server behind it: pytest-lsp's client, and the buffers that it has open."""

import asyncio
import re
from contextlib import asynccontextmanager

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from tests.analyzer.workflow.project import environment

_PATIENCE = 60
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@asynccontextmanager
async def started(root, *flags, client="visual-studio-code", encoding=None):
    capabilities = client_capabilities(client)
    if encoding:
        capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    config = ClientServerConfig(["c1pvass-lint", "--server", *flags], server_env=environment())
    editor = Editor(await config.start(), root)
    try:
        async with asyncio.timeout(_PATIENCE):
            reply = await editor.client.initialize_session(
                types.InitializeParams(capabilities, root_uri=root.as_uri())
            )
        editor.encoding = reply.capabilities.position_encoding
        yield editor
    finally:
        async with asyncio.timeout(_PATIENCE):
            await editor.client.shutdown_session()
            await editor.client.stop()


class Editor:
    def __init__(self, client, root):
        self.client, self.root, self.encoding = client, root, "utf-16"
        self.texts, self.versions, self.registrations = {}, {}, []

        @client.feature(types.CLIENT_REGISTER_CAPABILITY)
        def register(params):
            self.registrations += params.registrations

    def uri(self, name):
        return name if ":" in name else (self.root / name).as_uri()

    def send(self, text, name="a.py"):
        """Open a buffer, or replace its text."""
        uri, version = self.uri(name), self.versions.get(name, 0) + 1
        self.texts[name], self.versions[name] = text, version
        if version == 1:
            item = types.TextDocumentItem(uri, "python", version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        else:
            buffer = types.VersionedTextDocumentIdentifier(version, uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(buffer, [change]))

    async def published(self):
        async with asyncio.timeout(_PATIENCE):
            return await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)

    async def type(self, text, name="a.py"):
        """The diagnostics for a buffer's new text."""
        self.send(text, name)
        answer = await self.published()
        assert (answer.uri, answer.version) == (self.uri(name), self.versions[name])
        return list(answer.diagnostics)

    async def actions(self, extent, name="a.py", only=None):
        buffer = types.TextDocumentIdentifier(self.uri(name))
        params = types.CodeActionParams(buffer, extent, types.CodeActionContext([], only))
        return list(await self.client.text_document_code_action_async(params) or ())

    async def hover(self, line, character, name="a.py"):
        buffer = types.TextDocumentIdentifier(self.uri(name))
        answer = await self.client.text_document_hover_async(
            types.HoverParams(buffer, types.Position(line, character))
        )
        return answer and answer.contents.value

    def covered(self, extent, name="a.py"):
        return self.texts[name][self._offset(extent.start, name) : self._offset(extent.end, name)]

    def after(self, action, name="a.py"):
        """The buffer's text with an action's edits made."""
        text = self.texts[name]
        for edit in sorted(
            action.edit.changes[self.uri(name)], key=lambda edit: edit.range.start, reverse=True
        ):
            start, end = self._offset(edit.range.start, name), self._offset(edit.range.end, name)
            text = text[:start] + edit.new_text + text[end:]
        return text

    def _offset(self, position, name):
        text, (codec, width) = self.texts[name], _CODECS[self.encoding]
        start = [0, *(each.end() for each in re.finditer(r"\r\n?|\n", text))][position.line]
        return start + len(text[start:].encode(codec)[: position.character * width].decode(codec))
