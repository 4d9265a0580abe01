"""The docs' set-up, in a real Neovim."""

import json
import re
import shutil
import subprocess

import pytest

from tests.analyzer.workflow.programs import CLEAN
from tests.analyzer.workflow.project import code_blocks, docs_page, environment

TYPED = """\
def digits(number, é):
    if number == 0:
        return 0
    return len("😀") + digits(number / 10, é)
"""

SCRIPT = """
local function wait_for(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "no answer")
end
vim.cmd("edit my\\\\ app.py")
vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.fn.readfile("typed.txt"))
wait_for(1)
local found = vim.diagnostic.get(0)[1]
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
vim.ui.select = function(offers, _, choose) choose(offers[1]) end
vim.lsp.buf.code_action()
wait_for(0)
local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 0, character = 5 } }
local _, hover = next(vim.lsp.buf_request_sync(0, "textDocument/hover", place, 60000))
local seen = { found.code, found.lnum, found.col, hover.result.contents.value }
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("write")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
def test_neovim_marks_fixes_and_explains_an_unsaved_buffer(tmp_path):
    version = subprocess.run(["nvim", "--version"], capture_output=True, text=True, check=True).stdout
    is_recent = tuple(map(int, re.search(r"v(\d+)\.(\d+)", version).groups())) >= (0, 11)
    set_up = code_blocks(docs_page("editors.md"), "lua")[0 if is_recent else 1]
    for name, text in {"my app.py": CLEAN, "typed.txt": TYPED, "test.lua": set_up + SCRIPT}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    folders = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "DATA", "STATE")}
    command = ["nvim", "--clean", "--headless", "-n", "-c", "luafile test.lua", "-c", "qall!"]
    subprocess.run(command, cwd=tmp_path, env=environment(**folders), input=b"", timeout=200, check=True)

    code, line, column, hover = json.loads((tmp_path / "seen.json").read_text(encoding="utf-8"))
    assert (code, line, column) == ("CPV104", 3, TYPED.splitlines()[3].encode().index(b"number"))
    assert "ends: by counting" in hover
    assert (tmp_path / "my app.py").read_text(encoding="utf-8") == TYPED.replace("/", "//")
