"""The editor set-ups, taken from the docs and tried on real output."""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.analyzer.workflow.programs import CLEAN, NO_BASE_CASE
from tests.analyzer.workflow.project import Project, code_blocks, docs_page

NAME = "my app.py"


def set_up(language: str) -> str:
    (block,) = code_blocks(docs_page("integrations.md"), language)
    return block


def needing(program: str) -> pytest.MarkDecorator:
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def test_the_vs_code_problem_matcher(project: Project) -> None:
    project.write({NAME: NO_BASE_CASE})
    (task,) = json.loads(set_up("json"))["tasks"]
    pattern = task["problemMatcher"]["pattern"]
    run = project.run(task["command"], *task["args"])
    match = re.match(pattern["regexp"], run.out)
    found = [match[pattern[part]] for part in ("file", "line", "column", "code", "message")]
    assert found == [NAME, "2", "12", "CPV101", run.findings[0][4]]


@pytest.mark.parametrize("editor", [pytest.param(name, marks=needing(name)) for name in ("vim", "nvim")])
def test_make_fills_the_quickfix_list(project: Project, editor: str) -> None:
    script = """
silent make
call writefile(map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col, e.text[:5]], '|')}), 'list')
qall!
"""
    project.write({NAME: NO_BASE_CASE, "test.vim": set_up("vim") + script})
    project.run(
        editor, "-u", "NONE", "-i", "NONE", "-N", "-n", "-es", "-S", "test.vim", NAME, SHELL="/bin/sh"
    )
    assert Path("list").read_text() == f"{NAME}|2|12|CPV101\n"


@needing("nvim")
def test_neovim_marks_an_unsaved_buffer(project: Project) -> None:
    script = """
vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.fn.readfile("unsaved.txt"))
vim.cmd("doautocmd InsertLeave")
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
vim.fn.writefile({ vim.fn.json_encode(vim.diagnostic.get(0)) }, "found.json")
"""
    project.write({NAME: CLEAN, "unsaved.txt": NO_BASE_CASE, "test.lua": set_up("lua") + script})
    project.run("nvim", "--clean", "--headless", "-n", "-c", "luafile test.lua", "-c", "qall!", NAME)
    (found,) = json.loads(Path("found.json").read_text())
    assert (found["lnum"], found["col"], found["code"]) == (1, 11, "CPV101")
