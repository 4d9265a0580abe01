"""The docs say what the product does today."""

import re

import pytest

from c1pvass_lint import lint_source
from c1pvass_lint.formats.pages import advice
from c1pvass_lint.project.choices import KEYS
from c1pvass_lint.rules import RULES, Rule
from tests.analyzer.workflow.project import REPOSITORY, Project, code_blocks, docs_page

NOTICES = {"CPV001", "CPV903"}
"""These are about the linter's limits, which a short example need not be able to show."""

OUTPUTS = re.findall(
    r"<!-- output: c1pvass-lint (.*?) -->\n```text\n(.*?)```",
    docs_page("usage.md") + docs_page("../README.md"),
    re.DOTALL,
)


def test_the_rules_page_is_current(project: Project) -> None:
    current = project.lint("--explain", "all").out
    assert docs_page("rules.md") == current, "run: c1pvass-lint --explain all > docs/rules.md"


@pytest.mark.parametrize("rule", RULES.values(), ids=list(RULES))
def test_a_rules_examples_behave(rule: Rule) -> None:
    example, _, fix = rule.page.partition("\n## Example\n")[2].partition("\n## Fix\n")
    faulty, fixed = code_blocks(example, "python"), code_blocks(fix, "python")
    assert re.fullmatch(r"\S.*\S\.", advice(rule))
    assert rule.code in NOTICES or (faulty and fixed)
    for code in faulty:
        assert {finding.code for finding in lint_source(code, extend_select=[rule.code])} == {rule.code}
    for code in fixed:
        assert lint_source(code, extend_select=[rule.code]) == []


@pytest.mark.parametrize(("arguments", "shown"), OUTPUTS, ids=[arguments for arguments, _ in OUTPUTS])
def test_quoted_output_is_current(
    project: Project, monkeypatch: pytest.MonkeyPatch, arguments: str, shown: str
) -> None:
    monkeypatch.chdir(REPOSITORY)
    assert project.lint(*arguments.split()).out == shown, "paste the new output into the page"


def test_every_setting_is_documented() -> None:
    assert re.findall(r"^\| `([a-z][a-z-]*)` \|", docs_page("settings.md"), re.MULTILINE) == list(KEYS)
