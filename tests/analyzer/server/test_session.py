"""The installed server, through a real client."""

import signal
import subprocess

import pytest
from lsprotocol import types

from tests.analyzer.server.editor import started
from tests.analyzer.workflow.programs import (
    CLEAN,
    DROPPED,
    MENDED,
    MISSED_BASE_CASE,
    NO_BASE_CASE,
    UNCHECKED_DEPTH,
    UNCOUNTED_RETRY,
)
from tests.analyzer.workflow.project import environment, notebook

pytestmark = pytest.mark.asyncio


def codes(diagnostics):
    return [each.code for each in diagnostics]


@pytest.mark.parametrize("client", ["visual-studio-code", "neovim", "emacs"])
async def test_findings_come_and_go_with_the_unsaved_text(tmp_path, client):
    (tmp_path / "a.py").write_text(CLEAN)
    async with started(tmp_path, client=client) as editor:
        (found,) = await editor.type(UNCOUNTED_RETRY)
        assert (found.code, found.source, found.severity) == ("CPV201", "c1pvass-lint", 1)
        assert editor.covered(found.range) == "fetch(get, attempt)"
        place = found.related_information[0].location
        assert (place.uri, editor.covered(place.range)) == (editor.uri("a.py"), "attempt >= 3")
        assert await editor.type(UNCOUNTED_RETRY.replace("get, attempt)", "get, attempt + 1)")) == []

        assert codes(await editor.type(NO_BASE_CASE)) == ["CPV101"]
        buffer = types.TextDocumentIdentifier(editor.uri("a.py"))
        editor.client.text_document_did_close(types.DidCloseTextDocumentParams(buffer))
        assert not (await editor.published()).diagnostics
        assert await editor.hover(0, 5) is None


async def test_half_typed_code(tmp_path):
    async with started(tmp_path) as editor:
        for text in [
            *(DROPPED[:length] for length in range(0, len(DROPPED), 11)),
            "\0",
            "'\ud83d'",
            "(" * 5000,
        ]:
            found = await editor.type(text)
            assert set(codes(found)) <= {"CPV001"}
            await editor.hover(0, 5)
            assert await editor.actions(types.Range(types.Position(0, 0), types.Position(9, 0))) == []
        assert codes(await editor.type(DROPPED)) == ["CPV202"]
        assert editor.client.messages == []


async def test_a_burst_of_edits_ends_with_the_findings_of_the_last(tmp_path):
    async with started(tmp_path) as editor:
        for length in range(len(DROPPED) + 1):
            editor.send(DROPPED[:length])
        while (answer := await editor.published()).version != len(DROPPED) + 1:
            pass
        assert codes(answer.diagnostics) == ["CPV202"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_columns_are_in_the_client_s_units(tmp_path, encoding):
    def awkward(text):
        return "\f# \u2028\x85\r\n" + text.replace('""', '"é😀"').replace("\n", "\r\n")

    async with started(tmp_path, encoding=encoding) as editor:
        assert editor.encoding == encoding
        (found,) = await editor.type(awkward(DROPPED))
        assert editor.covered(found.range) == 'walk(each, "é😀")'
        fix, _ = await editor.actions(found.range)
        assert editor.after(fix) == awkward(MENDED)
        (found,) = await editor.type("\ufeffdef spin(é): return spin(é)")
        assert editor.covered(found.range) == "spin(é)"


async def test_quick_fixes(tmp_path):
    async with started(tmp_path) as editor:
        (found,) = await editor.type(DROPPED)
        fix, silence = await editor.actions(found.range)
        assert (fix.title, fix.is_preferred) == ("CPV202: Pass depth + 1 to walk()", True)
        silenced = editor.after(silence)
        assert (editor.after(fix), silenced) == (MENDED, DROPPED.rstrip() + "  # noqa: CPV202\n")
        assert await editor.actions(types.Range(types.Position(0, 0), types.Position(1, 0))) == []
        assert await editor.type(silenced) == []

        (found,) = await editor.type(MISSED_BASE_CASE)
        assert [each.title for each in await editor.actions(found.range)] == [
            "CPV102: Add # noqa to this line"
        ]


async def test_fix_all(tmp_path):
    def twice(text):
        return f"{text}\n{NO_BASE_CASE}\n{text.replace('walk', 'stroll')}".replace("\n", "\r\n")

    async with started(tmp_path) as editor:
        found = await editor.type(twice(DROPPED))
        (everything,) = await editor.actions(found[0].range, only=["source.fixAll"])
        assert editor.after(everything) == twice(MENDED)
        assert await editor.actions(found[0].range, only=["refactor"]) == []


async def test_settings_are_followed_as_they_change(tmp_path):
    async def after_saving(table):
        (tmp_path / "pyproject.toml").write_text(f"[tool.c1pvass-lint]\n{table}\n")
        event = types.FileEvent(editor.uri("pyproject.toml"), types.FileChangeType.Changed)
        editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
        return codes((await editor.published()).diagnostics)

    async with started(tmp_path) as editor:
        assert codes(await editor.type(NO_BASE_CASE + DROPPED)) == ["CPV101", "CPV202"]
        assert [each.method for each in editor.registrations] == ["workspace/didChangeWatchedFiles"]
        assert await after_saving('ignore = ["CPV1"]') == ["CPV202"]
        assert await after_saving('per-file-ignores = { "a.py" = ["CPV2"] }') == ["CPV101"]
        assert await after_saving('exclude = ["a.py"]') == []
        assert await after_saving("ignoer = []") == await editor.type(DROPPED) == []
        (complaint,) = editor.client.messages
        assert "did you mean 'ignore'?" in complaint.message
        assert await after_saving("") == ["CPV202"]


async def test_flags_override_the_settings_even_for_a_buffer_with_no_file(tmp_path):
    async with started(tmp_path, "--select", "CPV101") as editor:
        for name in ("my app é.py", "untitled:Untitled-1"):
            assert codes(await editor.type(NO_BASE_CASE + DROPPED, name)) == ["CPV101"]


async def test_a_related_place_in_another_file_and_a_change_to_that_file(tmp_path):
    other = (
        "from a import show_list\n"
        "def show(value, depth=0):\n"
        "    é = '😀'; assert depth < 9\n"
        "    if value.is_list:\n"
        "        return show_list(value, depth)\n"
        "    return [show(each, depth + 1) for each in value.members]\n"
    )
    (tmp_path / "b.py").write_text(other, encoding="utf-8")
    (tmp_path / "a.py").write_text("")
    async with started(tmp_path) as editor:
        editor.texts["b.py"] = other
        (found,) = await editor.type(
            "import b\ndef show_list(value, depth):\n    return [b.show(v) for v in value]\n"
        )
        place = found.related_information[0].location
        assert (place.uri, editor.covered(place.range, "b.py")) == (editor.uri("b.py"), "depth < 9")
        (tmp_path / "b.py").write_text("def show(value): ...\n")
        saved = types.TextDocumentIdentifier(editor.uri("b.py"))
        editor.client.text_document_did_save(types.DidSaveTextDocumentParams(saved))
        assert not (await editor.published()).diagnostics


async def test_hover_gives_the_verdict_and_the_depth(tmp_path):
    async with started(tmp_path) as editor:
        editor.send(MENDED + CLEAN)
        said = await editor.hover(0, 5)
        assert said.startswith("```text\nwalk (line 1)\n") and said.endswith("ends: by counting\n```")
        assert "greatest depth: 11 calls" in said and "`depth > 9` on line 2: holds" in said
        assert [await editor.hover(*place) for place in [(0, 20), (1, 5), (4, 5), (99, 0)]] == [None] * 4

        editor.send(
            "class Tree:\n"
            "    @traced\n"
            "    async def a(self): await self.b()\n"
            "    async def b(self): await self.a()\n"
            + UNCHECKED_DEPTH
            + MISSED_BASE_CASE.replace("== 1", "<= 1")
        )
        said = await editor.hover(2, 14)
        assert "Tree.a (line 3)" in said and "Tree.b (line 4)" in said and "walk" not in said
        assert "ends on finite data" in await editor.hover(4, 4)
        assert "at most items calls deep" in await editor.hover(7, 4)


async def test_code_in_a_hover_stays_text(tmp_path):
    async with started(tmp_path) as editor:
        editor.send(MENDED.replace("    if", "    assert depth >= len('````') - 4\n    if"))
        said = await editor.hover(0, 5)
        assert said.startswith("`````text\n") and "'````'" in said


async def test_a_notebook_raises_no_false_alarm(tmp_path):
    async with started(tmp_path) as editor:
        assert await editor.type(notebook(NO_BASE_CASE), "a.ipynb") == []
        assert await editor.type("%ls\n", "vscode-notebook-cell:/a.ipynb#W0") == []
        assert codes(await editor.type(NO_BASE_CASE, "vscode-notebook-cell:/a.ipynb#W1")) == ["CPV101"]


async def test_a_senseless_message_is_reported_and_ctrl_c_ends_the_server():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(["c1pvass-lint", "--server"], env=environment(), bufsize=0, **pipes) as server:
        server.stdin.write(b"Content-Length: 1\r\n\r\n{")
        assert b"window/showMessage" in server.stdout.read(4096)
        server.send_signal(signal.SIGINT)
        assert (server.wait(60), server.stderr.read()) == (-signal.SIGINT, b"")


async def test_the_server_ends_when_its_input_does():
    done = subprocess.run(
        ["c1pvass-lint", "--server"], input=b"", capture_output=True, env=environment(), timeout=60
    )
    assert (done.returncode, done.stdout, done.stderr) == (1, b"", b"")


async def test_in_a_long_file_the_edited_function_comes_first(tmp_path):
    def program(step, padding):
        counting = f"STEP = {step}\n\n\ndef down(n):\n    return 0 if n == 0 else down(n - STEP)\n\n\n"
        return counting + "pass\n" * padding + UNCOUNTED_RETRY

    async with started(tmp_path) as editor:
        assert codes(await editor.type(program(1, 500))) == ["CPV201"]
        assert codes(await editor.type(program(1, 600))) == ["CPV201"]
        assert codes(await editor.type(program(2, 600))) == ["CPV201"]
        assert codes((await editor.published()).diagnostics) == ["CPV102", "CPV201"]
        assert codes(await editor.type(program(2, 600).replace("get, attempt)", "get, attempt + 1)"))) == [
            "CPV102"
        ]
