"""Which repairs the analysis bears out."""

import pytest

from c1pvass_frontend.source import Source
from c1pvass_lint.analysis import Analysis
from c1pvass_lint.fixes import proof
from c1pvass_lint.fixes.proof import Draft, repairs
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES


def draft_of(text, folder):
    return Draft(Source(str(folder / "a.py"), text), Options(DEFAULT_CODES))


def fixed(text, folder):
    draft = draft_of(text, folder)
    assert draft.analysis.findings
    made = list(repairs(draft, lambda findings, source: list(findings)))
    return made[-1].result.source.text if made else text


TREE = """\
def size(node, depth=0):
    if depth > 9:
        raise ValueError("too deep")
    return 1 + sum(size(each{}) for each in node.left) + sum(size(each{}) for each in node.right)
"""

HELPER = """\
def show(node, depth=0):
    if depth > 9:
        raise ValueError("too deep")
    if node.is_list:
        return [show(each, depth + 1) for each in node.items]
    return show_members(node, {})

def show_members(node, depth):
    return [show(each{}) for each in node.members]
"""

RETRY = """\
def fetch(get, tries=0):
    if tries >= 3:
        raise TimeoutError
    try:
        return get()
    except OSError:
        {}
        return fetch(get{})
"""

LIMIT = """\
def size(node, depth=0, deepest=9):
    if depth > deepest:
        raise ValueError("too deep")
    return [size(each, depth + 1, deepest) for each in node.left] + [size(each{}) for each in node.right]
"""

POWER = """\
def power(base, n):
    if n == 0:
        return 1
    return base ** (n % 2) * power(base, n {0} 2) * power(base, n {0} 2)
"""

MENDED = {
    "as the sibling does": (TREE.format(", depth + 1", ""), TREE.format(", depth + 1", ", depth + 1")),
    "every call leaves it out": (TREE.format("", ""), TREE.format(", depth + 1", ", depth + 1")),
    "the helper has to step": (HELPER.format("depth", ""), HELPER.format("depth", ", depth + 1")),
    "the helper is handed the step": (HELPER.format("depth + 1", ""), HELPER.format("depth + 1", ", depth")),
    "stepped in the body": (RETRY.format("tries += 1", ""), RETRY.format("tries += 1", ", tries")),
    "equals plus": (RETRY.format("tries =+ 1", ", tries"), RETRY.format("tries += 1", ", tries")),
    "sum thrown away": (RETRY.format("tries + 1", ", tries"), RETRY.format("tries += 1", ", tries")),
    "the limit": (LIMIT.format(", depth + 1"), LIMIT.format(", depth + 1, deepest")),
    "counter and limit": (LIMIT.format(""), LIMIT.format(", depth + 1, deepest")),
    "two divisions": (POWER.format("/"), POWER.format("//")),
}


@pytest.mark.parametrize(("faulty", "sound"), MENDED.values(), ids=MENDED)
def test_the_evident_repair_is_made(faulty, sound, tmp_path):
    assert fixed(faulty, tmp_path) == sound
    assert draft_of(sound, tmp_path).analysis == Analysis()


LEFT = {
    "siblings disagree": TREE.format(", depth + 1", "").replace(
        "    return 1", "    [size(each, depth + 2) for each in node.first]\n    return 1"
    ),
    "the step goes the wrong way": RETRY.format("tries - 1", ", tries"),
    "only another branch steps": RETRY.format("tries += 1", ", tries")
    + "    except KeyError:\n        return fetch(get)\n",
    "no fixer": "def spin(n):\n    return spin(n + 1)\n",
}


@pytest.mark.parametrize("text", LEFT.values(), ids=LEFT)
def test_without_one_evident_repair_nothing_changes(text, tmp_path):
    assert fixed(text, tmp_path) == text


def test_a_repair_that_brings_another_defect_is_refused_even_if_that_rule_is_ignored(tmp_path):
    text = "def halvings(n):\n    if n == 1:\n        return 0\n    return 1 + halvings(n / 2)\n"
    assert [each.code for each in draft_of(text.replace("/", "//"), tmp_path).analysis.findings] == ["CPV102"]
    draft = Draft(Source(str(tmp_path / "a.py"), text), Options(frozenset({"CPV104"})))
    (finding,) = draft.analysis.findings
    assert (finding.code, draft.repair(finding)) == ("CPV104", None)


def test_a_finding_that_goes_because_the_analysis_fails_is_not_mended(tmp_path, monkeypatch):
    draft = draft_of(POWER.format("/"), tmp_path)
    finding = draft.analysis.findings[0]
    monkeypatch.setattr(proof, "analyse", lambda *_: Analysis(errors=("a fault of ours",)))
    assert draft.repair(finding) is None


def test_a_finding_that_stays_may_move_to_another_line(tmp_path):
    call = "size(\n        each,\n{}    )"
    template = TREE.format(", depth + 1", "").replace("size(each)", call) + LEFT["no fixer"]
    assert fixed(template.format(""), tmp_path) == template.format("        depth + 1,\n")
