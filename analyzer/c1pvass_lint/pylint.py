"""The pylint plugin: `pylint --load-plugins c1pvass_lint.pylint`."""

import os
from collections.abc import Iterable
from functools import lru_cache

from astroid import nodes
from pylint.checkers import BaseRawFileChecker
from pylint.lint import PyLinter
from pylint.typing import MessageDefinitionTuple

from c1pvass_lint.formats.text import printable
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.paths import shortened
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.project.settings import Choices
from c1pvass_lint.rules import DEFAULT_CODES, RULES, Rule
from c1pvass_lint.runner.check import Outcome
from c1pvass_lint.runner.hosted import check_for_host, own_imports

_CHECK_FAILED = "F7100"
_CATEGORIES = {"error": "E", "warning": "W", "note": "R"}
_OPT_IN_RULES = [rule for rule in RULES.values() if not rule.on_by_default]


def register(linter: PyLinter) -> None:
    with own_imports():
        linter.register_checker(_DefaultRules(linter))
        linter.register_checker(_OptInRules(linter))


class _Checker(BaseRawFileChecker):
    def process_module(self, node: nodes.Module) -> None:
        with node.stream() as stream:
            content = stream.read()
        opted_in = (rule.code for rule in _OPT_IN_RULES if self.linter.is_message_enabled(_message_id(rule)))
        outcome = _check(shortened(node.file), content, tuple(opted_in))
        if _CHECK_FAILED in self.msgs:
            for error in outcome.errors:
                self.add_message(_CHECK_FAILED, line=1, args=printable(error))
        for finding in outcome.findings:
            if (message_id := _message_id(RULES[finding.code])) in self.msgs:
                self.add_message(
                    message_id,
                    args=printable(finding.message),
                    line=finding.span.line,
                    col_offset=finding.span.column - 1,
                    end_lineno=finding.span.end_line,
                    end_col_offset=finding.span.end_column - 1,
                )


class _DefaultRules(_Checker):
    name = "c1pvass"

    def __init__(self, linter: PyLinter) -> None:
        self.msgs = {
            _CHECK_FAILED: ("%s", "c1pvass-failed", "The settings are wrong, or c1pvass-lint has a bug."),
            **_messages((RULES[code] for code in sorted(DEFAULT_CODES)), enabled=DEFAULT_CODES),
        }
        super().__init__(linter)


class _OptInRules(_Checker):
    """A checker of its own, so that `--disable=all --enable=c1pvass` leaves these rules off."""

    name = "c1pvass-audit"

    def __init__(self, linter: PyLinter) -> None:
        try:
            enabled = SettingsFinder(Choices()).for_folder(os.curdir).codes
        except SettingsError:
            enabled = DEFAULT_CODES  # Each file that these settings govern will report the error.
        self.msgs = _messages(_OPT_IN_RULES, enabled)
        super().__init__(linter)


@lru_cache(maxsize=1)
def _check(path: str, content: bytes, opted_in: tuple[str, ...]) -> Outcome:
    """Both checkers ask about the same file in turn."""
    return check_for_host(path, content, opted_in, noqa=True)


def _messages(rules: Iterable[Rule], enabled: frozenset[str]) -> dict[str, MessageDefinitionTuple]:
    return {
        _message_id(rule): ("%s", rule.name, rule.summary, {"default_enabled": rule.code in enabled})
        for rule in rules
    }


def _message_id(rule: Rule) -> str:
    """71, then the first and last digits of the code: CPV102 is E7112."""
    return f"{_CATEGORIES[rule.severity]}71{rule.code[3]}{rule.code[5]}"
