"""The rules' own text, cut and joined for `--explain`, for the docs and for the formats that give advice."""

import re
from collections.abc import Iterator

from c1pvass_lint.rules import RULES, Rule

_INTRODUCTION = """\
# Rules

<!-- Made from the rules' docstrings by: c1pvass-lint --explain all > docs/rules.md -->

`c1pvass-lint --explain CODE` prints any one of these pages. The CPV9xx rules are off unless
[selected](settings.md#choosing-rules).
"""


def page(rule: Rule) -> str:
    """A rule's page, in Markdown."""
    switch = "" if rule.on_by_default else f"\n\nOff unless selected: `--extend-select {rule.code}`."
    body = rule.page.removeprefix(rule.summary)
    return f"# {rule.code} {rule.name}\n\n{rule.summary}{switch}{body}\n"


def advice(rule: Rule) -> str:
    """The first paragraph under `## Fix`, on one line."""
    fix = rule.page.partition("\n## Fix\n")[2].strip()
    return " ".join(re.split(r"\n\n|```", fix)[0].split()).removesuffix(":").removesuffix(".") + "."


def manual() -> str:
    """Every page, after a table of them."""
    rows = (
        f"| [{rule.code}](#{rule.code.lower()}-{rule.name}) | {rule.name} | {rule.summary} |\n"
        for rule in RULES.values()
    )
    table = "| Code | Name | Summary |\n|---|---|---|\n" + "".join(rows)
    return "\n".join([_INTRODUCTION, table, *("".join(_demoted(page(rule))) for rule in RULES.values())])


def _demoted(markdown: str) -> Iterator[str]:
    """The lines, with each heading one level down. A comment in a code block is no heading."""
    in_code = False
    for line in markdown.splitlines(keepends=True):
        in_code ^= line.startswith("```")
        yield "#" + line if line.startswith("#") and not in_code else line
