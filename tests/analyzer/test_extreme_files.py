"""Code far beyond what people write costs neither the other findings nor the machine."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from c1pvass_frontend.source import MAX_FILE_SIZE
from c1pvass_frontend.syntax import MAX_DEPTH

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs enforced resource limits")

# The caps turn a runaway into a failed test. A healthy run needs a small part of each.
CAPPED_COMMAND = """
import resource, runpy
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
runpy.run_module("c1pvass_lint", run_name="__main__", alter_sys=True)
"""

ORDINARY_FAULT = """\
def countdown(n):
    if n == 0:
        return 0
    return countdown(n - 2)
"""


def recursion(*body: str) -> str:
    """A correct recursive function around some statements."""
    lines = ["if n <= 0:", "    return 0", *body, "return extreme(n - 1, a)"]
    return "def extreme(n, a):\n" + "".join(f"    {line}\n" for line in lines)


def chains(length: int) -> dict[str, str]:
    return {
        "or": recursion("a = " + " or ".join("a" * length)),
        "plus": recursion("a = " + " + ".join("n" * length)),
        "attribute": recursion("a = a" + ".b" * length),
        "conditional": recursion("a = " + "1 if a else " * length + "0"),
        "not": recursion("a = " + "not " * length + "n"),
        "elif": recursion("if n == 1: a = 1", *(f"elif n == {k}: a = 1" for k in range(2, length))),
    }


TOO_DEEP = {
    **{f"900 {kind}": text for kind, text in chains(900).items()},
    "9000 or": chains(9_000)["or"],
    "2500 plus": chains(2_500)["plus"],
    "9000 or and newer syntax": chains(9_000)["or"] + "t'{extreme}'\n",
}

JUST_ALLOWED = {
    **{f"allowed {kind}": text for kind, text in chains(MAX_DEPTH - 10).items()},
    "nested lists": recursion("a = " + "[" * 150 + "n" + "]" * 150),
    "nested blocks": recursion(*(" " * k + "if a.b():" for k in range(90)), " " * 90 + "a = 1"),
    "many branches": recursion(*(f"if a.b({k}): a.c()" for k in range(1_000))),
    "many strings": recursion("a = " + "'b' " * 5_000),
}

GROWTH = {
    name: f"def extreme(n):\n    if n == 1:\n        return 0\n    return extreme({argument})\n\nextreme(3)\n"
    for name, argument in {
        "square": "n * n",
        "power of two": "2 ** n",
        "tower": "n ** n",
        "shift": "1 << n",
        "huge constant": "n - 9 ** 9 ** 9",
        "huge shift": "n + (1 << 10 ** 12)",
        "huge literal": "n + 0x" + "f" * 20_000,
    }.items()
}

REFUSED = {
    "limit of 10 MB": "#" * MAX_FILE_SIZE,
    "too deeply nested": recursion("a = " + "-" * 50_000 + "n"),
    "elif chain": chains(9_000)["elif"],
    "too many nested parentheses": recursion("a = " + "(" * 5_000 + "n" + ")" * 5_000),
}


class Reported(NamedTuple):
    code: str
    line: int
    message: str


@pytest.fixture(scope="module")
def reported(tmp_path_factory: pytest.TempPathFactory) -> dict[str, list[Reported]]:
    """The findings of one capped run over all the files, each of which starts with an ordinary fault."""
    folder = tmp_path_factory.mktemp("extreme")
    files = TOO_DEEP | JUST_ALLOWED | GROWTH | REFUSED
    for name, text in files.items():
        (folder / f"{name}.py").write_text(ORDINARY_FAULT + text)
    command = [sys.executable, "-c", CAPPED_COMMAND, "--format=json", "--jobs=1", "--extend-select=CPV903"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (1, "")
    findings: dict[str, list[Reported]] = {name: [] for name in files}
    for finding in json.loads(run.stdout)["findings"]:
        findings[Path(finding["path"]).stem].append(Reported(*(finding[key] for key in Reported._fields)))
    return findings


@pytest.mark.parametrize("name", TOO_DEEP | JUST_ALLOWED | GROWTH)
def test_the_other_fault_is_still_reported(reported: dict[str, list[Reported]], name: str) -> None:
    assert [each[:2] for each in reported[name]][:1] == [("CPV102", 4)]


@pytest.mark.parametrize("name", TOO_DEEP)
def test_a_function_that_is_too_deep_is_skipped_visibly(
    reported: dict[str, list[Reported]], name: str
) -> None:
    [notice] = reported[name][1:]
    assert notice.code == "CPV903"
    assert f"{MAX_DEPTH} levels" in notice.message


@pytest.mark.parametrize("name", JUST_ALLOWED)
def test_a_large_correct_function_gets_no_false_alarm(reported: dict[str, list[Reported]], name: str) -> None:
    # Large ladders of tests may use up the search budget, which is a notice and not an alarm.
    assert {each.code for each in reported[name][1:]} <= {"CPV903"}


@pytest.mark.parametrize("name", GROWTH)
def test_huge_numbers_stay_out_of_messages(reported: dict[str, list[Reported]], name: str) -> None:
    assert max(len(each.message) for each in reported[name]) < 500


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_past_a_limit_is_refused(reported: dict[str, list[Reported]], cause: str) -> None:
    [finding] = reported[cause]
    assert finding.code == "CPV001"
    assert cause in finding.message
