"""However a file was saved, the command reports the same fault, at the place an editor shows."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

PROGRAM = """\
def countdown(n):
    if n == 0:
        return 0
    return countdown(n - 2)
"""

RECURSIVE_CALL = "countdown(n - 2)"


class Saved(NamedTuple):
    data: bytes
    line: int = 4
    column: int = 12


def edited(old: str, new: str, encoding: str = "utf-8") -> bytes:
    assert old in PROGRAM
    return PROGRAM.replace(old, new).encode(encoding)


def before_the_call(text: str) -> bytes:
    return edited("    return countdown", f"{text}return countdown")


def with_cookie(encoding: str, text: str) -> bytes:
    return f"# coding: {encoding}\n".encode() + before_the_call(f"    '{text}'; ").decode().encode(encoding)


READABLE = {
    "plain": Saved(PROGRAM.encode()),
    "name with spaces and é": Saved(PROGRAM.encode()),
    "byte-order mark": Saved(PROGRAM.encode("utf-8-sig")),
    "CRLF": Saved(edited("\n", "\r\n")),
    "CR": Saved(edited("\n", "\r")),
    "mixed line breaks": Saved(edited(":\n", ":\r\n").replace(b"0\n", b"0\r")),
    "mark and CRLF": Saved(edited("\n", "\r\n", "utf-8-sig")),
    "no final line break": Saved(PROGRAM.rstrip().encode()),
    "tabs": Saved(edited("    ", "\t"), column=9),
    "latin-1": Saved(with_cookie("latin-1", "éß"), line=5, column=18),
    "shift_jis": Saved(with_cookie("shift_jis", "表示"), line=5, column=18),
    "form feed on its own line": Saved(before_the_call("\f\n    "), line=5),
    "form feed before the indent": Saved(before_the_call("\f    "), column=13),
    "U+2028 in a comment": Saved(before_the_call("    # a\u2028b\x85c\n    "), line=5),
    "backslash alone on a line": Saved(before_the_call("\\\n\n    "), line=6),
    "backslash before the statement": Saved(before_the_call("    \\\n    "), line=5),
    "continued line": Saved(edited("return countdown", "return \\\n  countdown"), line=5, column=3),
    "non-ASCII text before the call": Saved(before_the_call("    größe = '🐍'; "), column=25),
    "call in an f-string": Saved(
        edited(RECURSIVE_CALL, f"f'''é\n {{{RECURSIVE_CALL}}}'''"), line=5, column=3
    ),
    "parenthesised annotation target": Saved(before_the_call("    (x): int = 1\n    "), line=5),
    "type parameters": Saved(edited("def countdown(n)", "def countdown[T = int](n: T)")),
    "type alias": Saved(before_the_call("    type Pair[T] = tuple[T, T]\n    "), line=5),
    "nested quotes": Saved(edited(RECURSIVE_CALL, f'f"{{"é"}}{{{RECURSIVE_CALL}}}"'), column=20),
    "t-string": Saved(edited(RECURSIVE_CALL, f't"{{{RECURSIVE_CALL}}}"'), column=15),
    "except without parentheses": Saved(
        f"try: pass\nexcept OSError, KeyError: pass\n{PROGRAM}".encode(), line=6
    ),
}

UNREADABLE = {
    "UTF-16": Saved(PROGRAM.encode("utf-16"), 1, 1),
    "UTF-32": Saved(PROGRAM.encode("utf-32-le"), 1, 1),
    "binary": Saved(b"PK\x03\x04\x00\x00\x08\x00" + bytes(range(256)), 1, 5),
    "Python 2": Saved(edited("return 0", "print 'done'"), 3, 9),
    "not valid UTF-8": Saved(edited("return 0", "return 'é'", "cp1252"), 3, 17),
    "coding cookie": Saved(b"# coding: uft-8\n" + PROGRAM.encode(), 1, 11),
    "never closed": Saved(b"type A = int\n" + edited("n - 2)", "n - 2"), 5, 21),
}


class Reported(NamedTuple):
    code: str
    line: int
    column: int
    message: str


@pytest.fixture(scope="module")
def reported(tmp_path_factory: pytest.TempPathFactory) -> dict[str, list[Reported]]:
    """The findings of one run over all the files, by name."""
    folder = tmp_path_factory.mktemp("saved files")
    files = READABLE | UNREADABLE
    for name, saved in files.items():
        (folder / f"{name}.py").write_bytes(saved.data)
    command = [sys.executable, "-m", "c1pvass_lint", "--format=json"]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert (run.returncode, run.stderr) == (1, b"")
    findings: dict[str, list[Reported]] = {name: [] for name in files}
    for finding in json.loads(run.stdout)["findings"]:
        findings[Path(finding["path"]).stem].append(Reported(*(finding[key] for key in Reported._fields)))
    return findings


@pytest.mark.parametrize("name", READABLE)
def test_the_finding_is_the_same(reported: dict[str, list[Reported]], name: str) -> None:
    [plain] = reported["plain"]
    assert reported[name] == [Reported("CPV102", READABLE[name].line, READABLE[name].column, plain.message)]


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_file_gets_its_cause(reported: dict[str, list[Reported]], cause: str) -> None:
    [finding] = reported[cause]
    assert finding[:3] == ("CPV001", UNREADABLE[cause].line, UNREADABLE[cause].column)
    assert cause in finding.message
