"""`--fix`, `--diff`, and the edits in JSON and SARIF."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from tests.analyzer.workflow.programs import CLEAN, DROPPED, MENDED, NO_BASE_CASE
from tests.analyzer.workflow.project import Project, Run, before_analysis, environment, notebook

# One fix adds a line, the next replaces text, and both come after a character of several bytes.
FAULTY = """\
def walk(node, é=0):
    if é > 9:
        raise ValueError("too deep")
    return [walk(each, é + 1) for each in node.left] + [
        walk(
            each,  # é
        )
        for each in node.right
    ]
\f
def fetch(get, tries=0):
    if tries >= 3:
        raise TimeoutError
    try:
        return get()
    except OSError:
        print("é"); tries =+ 1  # again
        return fetch(get, tries)"""
FIXED = FAULTY.replace("# é\n", "# é\n            é + 1,\n").replace("=+", "+=")


REACH = """\
def reach(graph, node, seen=None):
    if seen is None:
        seen = set()
    if node in seen:
        return 0
    seen.add(node)
    return 1 + sum(reach(graph, other{}) for other in graph[node])
"""
POLL = """\
def poll(is_ready):
    tries = 0
    while tries < 3:
        if is_ready():
            return True
        {}
    return False
"""
SEND = """\
def send(post, tries):
    for turn in range({}):
        try:
            return post()
        except OSError:
            if {}:
                {}
"""
DIGITS = "def digits(n):\n    return 0 if n == 0 else 1 + digits(n {} 10)\n"
REPAIRS = [
    ("CPV104", DIGITS.format("/"), DIGITS.format("//")),
    ("CPV202", DROPPED, MENDED),
    ("CPV204", REACH.format(""), REACH.format(", seen")),
    ("CPV204", REACH.format(", set()"), REACH.format(", seen")),
    ("CPV501", POLL.format("tries =+ 1"), POLL.format("tries += 1")),
    ("CPV501", POLL.format("tries + 1"), POLL.format("tries += 1")),
    ("CPV501", POLL.format("tries - 1"), None),
    ("CPV501", POLL.format("pass"), None),
    ("CPV503", SEND.format(3, "turn == 3", "raise"), SEND.format(3, "turn == 2", "raise")),
    *(
        ("CPV503", SEND.format("tries", before, then), SEND.format("tries", after, then))
        for before, after, then in [
            ("turn == tries", "turn == tries - 1", "raise"),
            ("turn >= tries", "turn >= tries - 1", "raise"),
            ("turn + 1 > tries", "turn + 1 >= tries", "raise"),
            ("turn < tries", "turn < tries - 1", "continue\n            raise"),
        ]
    ),
]


def saved(text: str, encoding: str, newline: str) -> bytes:
    return f"# coding: {encoding.removesuffix('-sig')} é\n{text}".replace("\n", newline).encode(encoding)


@pytest.mark.parametrize(("code", "faulty", "sound"), REPAIRS, ids=[repair[0] for repair in REPAIRS])
def test_each_kind_of_fix(project: Project, code: str, faulty: str, sound: str | None) -> None:
    project.write({"a.py": faulty})
    assert project.lint().codes == [code]
    assert project.lint("--fix").codes == ([] if sound else [code])
    assert Path("a.py").read_text() == (sound or faulty)


def test_fixing_a_project(project: Project) -> None:
    project.write({"run.py": FAULTY, "../real.py": DROPPED, "clean.py": CLEAN, "spin.py": NO_BASE_CASE})
    project.write({"broken.py": DROPPED + "x = (\n"})
    Path("run.py").chmod(0o751)
    Path("link.py").symlink_to("../real.py")
    before = {path: path.stat().st_mtime_ns for path in Path().iterdir()}
    run = project.run("c1pvass-lint", "--fix", "--jobs", "2")
    assert (run.status, run.codes, run.err) == (1, ["CPV001", "CPV101"], "Fixed 3 findings.\n")
    assert (Path("run.py").read_text("utf-8"), Path("../real.py").read_text()) == (FIXED, MENDED)
    assert (Path("run.py").stat().st_mode & 0o777, Path("link.py").is_symlink()) == (0o751, True)
    touched = {path.name for path in Path().iterdir() if path.stat().st_mtime_ns != before.get(path)}
    assert touched == {"run.py", "link.py"}
    assert project.lint("--fix") == Run(1, run.out, "Fixed 0 findings.\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "gb18030"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_all_other_bytes_stay(project: Project, encoding: str, newline: str) -> None:
    project.write({"a.py": saved(FAULTY, encoding, newline)})
    assert project.lint("--fix", "--quiet") == Run(0, "", "")
    assert Path("a.py").read_bytes() == saved(FIXED, encoding, newline)


def test_mixed_line_ends_and_a_character_with_two_spellings_stay(project: Project) -> None:
    def odd(text: str) -> bytes:
        return b"# coding: cp932\r" + text.encode().replace(b":\n", b":\r\n").replace(b'""', b'"\x87\x90"')

    project.write({"a.py": odd(DROPPED)})
    assert project.lint("--fix").status == 0
    assert Path("a.py").read_bytes() == odd(MENDED)


def test_a_fix_that_would_not_read_back_is_not_made(project: Project) -> None:
    content = f"# coding: iso2022_jp\n{DROPPED}".encode().replace(b"return [", b"\x1b(Breturn [")
    project.write({"a.py": content})
    run = project.lint("--fix")
    assert (run.status, run.codes, Path("a.py").read_bytes()) == (2, ["CPV202"], content)
    assert "a.py: a fix does not read back" in run.err


def test_only_what_is_reported_is_fixed(project: Project) -> None:
    silenced = FAULTY.replace("walk(\n", "walk(  # noqa: CPV202\n")
    project.write({"a.py": silenced, "b.py": FAULTY})
    project.lint("--fix", "--per-file-ignores", "b.py:CPV202")
    project.lint("--fix", "--select", "CPV1")
    assert Path("a.py").read_text("utf-8") == silenced.replace("=+", "+=")
    assert Path("b.py").read_text("utf-8") == FAULTY.replace("=+", "+=")
    assert project.lint("--fix", "--disable-noqa", "a.py") == Run(0, "", "Fixed 1 finding.\n")


def test_a_file_that_changes_meanwhile_is_left_alone(project: Project) -> None:
    project.write({"a.py": DROPPED})
    hook = before_analysis("open('a.py', 'a').write('#')").replace("runner import", "fixes import proof as")
    run = project.run(*project.script(hook), "--fix")
    assert (run.status, run.codes, Path("a.py").read_text().rstrip("#")) == (2, ["CPV202"], DROPPED)
    assert "a.py: the file changed while it was checked" in run.err


@pytest.mark.parametrize("as_one_string", [False, True])
@pytest.mark.parametrize("layout", [{"indent": 1, "ensure_ascii": False}, {"separators": (",", ":")}])
def test_a_notebook_keeps_its_layout(project: Project, layout: dict, as_one_string: bool) -> None:
    def file(text: str) -> str:
        code = "  !ls\n  " + text.replace('""', '"🐍"').replace("\n", "\n  ") + "%time walk(tree, '')"
        source = code if as_one_string else code.splitlines(keepends=True)
        cells = ({"cell_type": "markdown", "source": code[:40]}, {"cell_type": "code", "source": source})
        return json.dumps(json.loads(notebook(*cells)), **layout)

    project.write({"a.ipynb": file(DROPPED)})
    assert project.lint("--fix").status == 0
    assert Path("a.ipynb").read_text("utf-8") == file(MENDED)


def test_fixes_in_several_cells(project: Project) -> None:
    def cells(text: str) -> list[str]:
        return [f" {each}".replace("\n", "\n ") for each in text.split("\f\n")]

    project.write({"a.ipynb": notebook(*cells(FAULTY))})
    first, second = json.loads(project.lint("--format", "json").out)["findings"]
    assert [edit["cell"] for each in (first, second) for edit in each["fix"]["edits"]] == [1, 2]
    assert '"fixes"' not in project.lint("--format", "sarif").out
    assert project.lint("--fix").status == 0
    assert ["".join(cell["source"]) for cell in json.loads(Path("a.ipynb").read_bytes())["cells"]] == cells(
        FIXED
    )


@pytest.mark.parametrize(
    ("flags", "before", "after", "status"),
    [
        ([], FAULTY, FIXED, 0),
        ([], NO_BASE_CASE + DROPPED, NO_BASE_CASE + MENDED, 1),
        ([], "x = (", "x = (", 1),
        (["--force-exclude", "--exclude", "a.py"], DROPPED, DROPPED, 0),
    ],
    ids=["fixed", "one remains", "broken", "excluded"],
)
def test_standard_input_always_comes_back(
    project: Project, flags: list, before: str, after: str, status: int
) -> None:
    project.write({"a.py": DROPPED})
    command = ["c1pvass-lint", "--fix", "--stdin-filename", "a.py", *flags]
    done = subprocess.run(
        command, input=saved(before, "cp1252", "\r\n"), capture_output=True, env=environment()
    )
    assert (done.returncode, done.stdout) == (status, saved(after, "cp1252", "\r\n"))
    assert (b"a.py:" in done.stderr, Path("a.py").read_text()) == (bool(status), DROPPED)


@pytest.mark.parametrize(
    "apply", [["git", "apply", "-p0"], ["patch", "-p0", "--binary", "-i"]], ids=["git", "patch"]
)
def test_the_diff_applies_and_gives_what_fix_does(project: Project, apply: list[str]) -> None:
    def files(text: str) -> dict[str, bytes]:
        names = {"a.py": ("utf-8-sig", "\n"), "my app/é.py": ("cp1252", "\r\n"), 'a"\nb.py': ("utf-8", "\r")}
        return {name: saved(text, *form) for name, form in names.items()}

    project.write({**files(FAULTY), "spin.py": NO_BASE_CASE})
    run = project.run("c1pvass-lint", "--diff", "--output-file", "../fixes.patch")
    assert run == Run(1, "", "Would fix 6 findings, and leave 1.\n")
    assert {name: Path(name).read_bytes() for name in files("")} == files(FAULTY)
    assert project.run(*apply, "../fixes.patch").status == 0
    assert {name: Path(name).read_bytes() for name in files("")} == files(FIXED)
    assert project.lint("--diff", "--quiet") == Run(0, "", "")


def test_the_diff_of_standard_input(project: Project) -> None:
    run = project.run("c1pvass-lint", "--diff", "-", stdin=DROPPED.encode())
    assert run.out.startswith("--- stdin\n+++ stdin\n@@ -1,4 +1,4 @@\n")
    assert run.out.endswith(f"-{DROPPED.splitlines()[3]}\n+{MENDED.splitlines()[3]}\n")


def json_edits(output: str) -> list[tuple]:
    fixes = [finding["fix"] for finding in json.loads(output)["findings"] if finding["fix"]]
    fields = ("line", "column", "end_line", "end_column", "text")
    return [tuple(edit[field] for field in fields) for fix in fixes for edit in fix["edits"]]


def sarif_edits(output: str) -> list[tuple]:
    fixes = [fix for result in json.loads(output)["runs"][0]["results"] for fix in result.get("fixes", ())]
    changes = [change for fix in fixes for change in fix["artifactChanges"]]
    assert {change["artifactLocation"]["uri"] for change in changes} == {"a.py"}
    fields = ("startLine", "startColumn", "endLine", "endColumn")
    edits = [edit for change in changes for edit in change["replacements"]]
    return [
        (*(edit["deletedRegion"][field] for field in fields), edit["insertedContent"]["text"])
        for edit in edits
    ]


@pytest.mark.parametrize(("name", "edits_in"), [("json", json_edits), ("sarif", sarif_edits)])
def test_a_program_can_make_the_edits(project: Project, name: str, edits_in) -> None:
    text = (NO_BASE_CASE + FAULTY).replace("\n", "\r\n")
    project.write({"a.py": text})
    starts = [0, *(each.end() for each in re.finditer("\n", text))]
    for line, column, end_line, end_column, new in reversed(edits_in(project.lint("--format", name).out)):
        text = text[: starts[line - 1] + column - 1] + new + text[starts[end_line - 1] + end_column - 1 :]
    assert text == (NO_BASE_CASE + FIXED).replace("\n", "\r\n")


@pytest.mark.parametrize("flags", [["--fix"], ["--format", "json"]], ids=" ".join)
def test_a_fixer_that_crashes_costs_no_finding(project: Project, monkeypatch, flags: list[str]) -> None:
    project.write({"a.py": DROPPED})
    monkeypatch.setattr("c1pvass_lint.fixes.proof.proposals", lambda *_: 1 / 0)
    run = project.lint(*flags)
    assert (run.status, "CPV202" in run.out, Path("a.py").read_text()) == (2, True, DROPPED)
    assert "a.py: internal error: ZeroDivisionError" in run.err


@pytest.mark.parametrize(
    "flags",
    [
        ["--fix", "--diff"],
        ["--fix", "-", "a.py"],
        ["--fix", "-", "--output-file", "out"],
        ["--diff", "--format", "json"],
        ["--server", "a.py"],
        ["--server", "--select", "CPV7"],
    ],
    ids=" ".join,
)
def test_flags_that_do_not_go_together(project: Project, flags: list[str]) -> None:
    project.write({"a.py": DROPPED})
    run = project.lint(*flags)
    assert (run.status, run.out, Path("a.py").read_text()) == (2, "", DROPPED)
    assert run.err.startswith("c1pvass-lint: error: ") and "internal" not in run.err
