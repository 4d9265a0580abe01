"""Time the language server from an edit to its diagnostics, on real files of about 2,000 lines.

Run from the repository's root: python -m benchmarks.server [FOLDER ...]

Each file is opened where it lies, so its imports are followed. A function is added to its buffer, and the
edits break and mend that function in turn, so each answer shows that the new text was checked.
"""

import argparse
import asyncio
import statistics
import sysconfig
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from benchmarks.sources import STANDARD_LIBRARY, python_files
from benchmarks.tables import print_table, share
from c1pvass_frontend.source import read_source

_LINES = range(1_800, 2_201)
_TARGET = 0.3
_PATIENCE = 120
_ADDED = """

def added_walk(node, depth=0):
    if depth > 20:
        raise ValueError("too deep")
    if node.is_list:
        return [added_walk(each, depth + 1) for each in node.items]
    return [added_walk(each{}) for each in node.members]
"""


class Timing(NamedTuple):
    name: str
    lines: int
    opening: float
    edits: list[float]

    @property
    def median(self) -> float:
        return statistics.median(self.edits)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, default=[STANDARD_LIBRARY], metavar="FOLDER")
    parser.add_argument("--edits", type=int, default=10, help="for each file (default: 10)")
    arguments = parser.parse_args()
    files = {
        path.relative_to(folder).as_posix(): path.resolve()
        for folder in arguments.folders
        for path in python_files(folder)
        if path.read_bytes().count(b"\n") in _LINES
    }
    if not files or arguments.edits < 1:
        parser.error(f"needs an edit, and a file of {_LINES[0]:,} to {_LINES[-1]:,} lines")
    _report(asyncio.run(_measure(files, arguments.edits)))


async def _measure(files: dict[str, Path], edits: int) -> list[Timing]:
    client = LanguageClient("benchmark", "1")
    answers: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: answers.put_nowait(params))

    async def timed(uri: str, original: str, version: int) -> float:
        is_broken = version % 2 == 0
        text = original + _ADDED.format("" if is_broken else ", depth + 1")
        start = time.perf_counter()
        _send(client, uri, text, version)
        while (answer := await asyncio.wait_for(answers.get(), _PATIENCE)).uri != uri:
            pass
        seconds = time.perf_counter() - start
        if any("added_walk" in each.message for each in answer.diagnostics) != is_broken:
            raise SystemExit(f"{uri}: wrong diagnostics for edit {version}")
        return seconds

    await client.start_io(str(Path(sysconfig.get_path("scripts"), "c1pvass-lint")), "--server")
    try:
        await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        timings = []
        for name, path in files.items():
            source, uri = read_source(path), path.as_uri()
            opening, *others = [await timed(uri, source.text, version) for version in range(edits + 1)]
            timings.append(Timing(name, len(source.lines), opening, others))
            client.text_document_did_close(
                types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri))
            )
        return timings
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()


def _send(client: LanguageClient, uri: str, text: str, version: int) -> None:
    if version == 0:
        item = types.TextDocumentItem(uri, "python", version, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    else:
        buffer = types.VersionedTextDocumentIdentifier(version, uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        client.text_document_did_change(types.DidChangeTextDocumentParams(buffer, [change]))


def _report(timings: Sequence[Timing]) -> None:
    rows = (
        [each.name, f"{each.lines:,}", *map(_milliseconds, (each.opening, each.median, max(each.edits)))]
        for each in timings
    )
    print_table(["File", "Lines", "Opening", "Median edit", "Slowest edit"], rows)
    edits = [seconds for each in timings for seconds in each.edits]
    print(f"\nMedian edit: {_milliseconds(statistics.median(edits))}.")
    print(f"Edits answered within {_milliseconds(_TARGET)}: {share(each <= _TARGET for each in edits)}.")


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms"


if __name__ == "__main__":
    main()
