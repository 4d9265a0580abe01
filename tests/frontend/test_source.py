"""From bytes to text, lines and columns."""

import ast
import codecs
import os
import pickle
from pathlib import Path

import pytest

from c1pvass_frontend.source import MAX_FILE_SIZE, Source, UnreadableSource, read_source
from c1pvass_frontend.span import Span


def refusal(data: bytes) -> UnreadableSource:
    with pytest.raises(UnreadableSource) as caught:
        Source.from_bytes("a.py", data)
    return caught.value


@pytest.mark.parametrize(
    "data",
    [
        "#\n#\nx = 'é'\n".encode(),
        "#\n#\nx = 'é'".encode("utf-8-sig"),
        "# coding: UTF_8\r\n#\r\nx = 'é'\r\n".encode("utf-8-sig"),
        "# -*- coding: utf-8-unix -*-\n#\nx = 'é'\n".encode(),
        "# José, coding: latin-1\n#\nx = 'é'\n".encode("latin-1"),
        "#!/usr/bin/python\r# vim: set fileencoding=cp850 :\rx = 'é'\r".encode("cp850"),
        "\n# coding=iso-latin-1-dos\nx = 'é'\n".encode("latin-1"),
        "# coding: utf-8\n# coding: latin-1\nx = 'é'\n".encode(),
        "pass\n# Too late for a coding: latin-1\nx = 'é'\n".encode(),
    ],
)
def test_decodes_as_python_does(data: bytes) -> None:
    source = Source.from_bytes("a.py", data)
    assert source.lines[2:] == ["x = 'é'"]
    assert ast.dump(ast.parse(source.text)) == ast.dump(ast.parse(data))


def test_only_line_feeds_and_carriage_returns_end_a_line() -> None:
    source = Source.from_text("a.py", "\ufeffa\r\n\fb\r# c\u2028d\x85\x1c\n\n")
    assert source.lines == ["a", "\fb", "# c\u2028d\x85\x1c", ""]


def test_an_empty_file_has_no_lines() -> None:
    assert Source.from_bytes("a.py", b"").lines == []


def test_columns_count_code_points_from_one() -> None:
    source = Source.from_text("a.py", "größe = '🐍'; f(größe,\n  'ü') # end\n")
    span = source.span(ast.parse(source.text).body[1])
    assert span == Span("a.py", 1, 14, 2, 7)
    assert source.excerpt(span) == "f(größe,\n  'ü')"
    assert source.excerpt(Span("a.py", 1, 9, 1, 12)) == "'🐍'"


@pytest.mark.parametrize(
    ("data", "cause", "line", "column"),
    [
        ("x = 1\n".encode("utf-16"), "UTF-16", 1, 1),
        ("x = 1\n".encode("utf-16-le"), "UTF-16", 1, 1),
        ("x = 1\n".encode("utf-16-be"), "UTF-16", 1, 1),
        ("x = 1\n".encode("utf-32"), "UTF-32", 1, 1),
        ("x = 1\n".encode("utf-32-be"), "UTF-32", 1, 1),
        (b"\x7fELF\x02\x01\x01" + bytes(50), "binary", 1, 8),
        (bytes(100), "binary", 1, 1),
        (b"x = 1\r\ny = \0", "null byte", 2, 5),
        (b"x = 1\n'\xc3\xa9\xe9'\n", "byte 0xe9 is not valid UTF-8", 2, 3),
        (b"# coding: ascii\n'\xe9'\n", "byte 0xe9 is not valid ascii", 2, 2),
        (b"#!python\n# coding: utf-9\n", "'utf-9', which is not a known text encoding", 2, 11),
        (b"# coding: rot13\n", "not a known text encoding", 1, 11),
        (b"# coding: utf-16\n", "Python source cannot be written", 1, 11),
        (codecs.BOM_UTF8 + b"# coding: latin-1\n", "byte-order mark", 1, 11),
    ],
)
def test_undecodable_bytes_get_a_cause_and_a_place(data: bytes, cause: str, line: int, column: int) -> None:
    error = refusal(data)
    assert cause in error.reason
    assert error.span[:3] == ("a.py", line, column)


def test_the_error_survives_the_trip_from_a_worker() -> None:
    error = refusal(b"\n\xff")
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.span, copy.reason, str(copy)) == (error.span, error.reason, f"a.py:2:1: {error.reason}")


def test_size_limit(tmp_path: Path) -> None:
    path = tmp_path / "big file.py"
    path.write_bytes(b"#" * MAX_FILE_SIZE)
    assert len(read_source(path).text) == MAX_FILE_SIZE
    os.truncate(path, MAX_FILE_SIZE + 1)
    with pytest.raises(UnreadableSource, match="limit of 10 MB"):
        read_source(path)


@pytest.mark.skipif(os.name != "posix", reason="needs pipes and symbolic links")
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("pipe", "a named pipe"),
        ("device", "a device"),
        ("folder", "a folder"),
        ("dangling", "target does not exist"),
        ("loop", "symbolic links"),
        ("missing", "No such file"),
    ],
)
def test_what_is_not_a_regular_file_is_refused(tmp_path: Path, name: str, cause: str) -> None:
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "device").symlink_to(os.devnull)
    (tmp_path / "folder").mkdir()
    (tmp_path / "dangling").symlink_to("missing")
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(UnreadableSource) as caught:
        read_source(tmp_path / name)
    assert cause in caught.value.reason


def test_a_file_without_read_permission(tmp_path: Path) -> None:
    path = tmp_path / "secret.py"
    path.touch(mode=0)
    if os.access(path, os.R_OK):
        pytest.skip("this user can read any file")
    with pytest.raises(UnreadableSource, match="Permission denied"):
        read_source(path)
