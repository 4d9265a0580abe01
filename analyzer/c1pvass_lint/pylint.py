"""The pylint plugin: `pylint --load-plugins c1pvass_lint.pylint`."""

from collections.abc import Iterable
from functools import lru_cache

from astroid import nodes
from pylint.checkers import BaseRawFileChecker
from pylint.lint import PyLinter
from pylint.typing import MessageDefinitionTuple

from c1pvass_frontend.source import UnreadableSource, plain_source
from c1pvass_lint.findings import Finding
from c1pvass_lint.formats.text import printable
from c1pvass_lint.project.paths import shortened
from c1pvass_lint.rules import RULES, Rule
from c1pvass_lint.runner.check import Outcome
from c1pvass_lint.runner.hosted import check_for_host, own_imports

_CHECK_FAILED = "F7100"
_CATEGORIES = {"error": "E", "warning": "W", "note": "R"}
_DEFAULT_RULES = [rule for rule in RULES.values() if rule.on_by_default]
_OPT_IN_RULES = [rule for rule in RULES.values() if not rule.on_by_default]


def register(linter: PyLinter) -> None:
    with own_imports():
        linter.register_checker(_DefaultRules(linter))
        linter.register_checker(_OptInRules(linter))


def load_configuration(linter: PyLinter) -> None:
    """Whoever asks for one rule must hear when it could not be checked."""
    if any(linter.is_message_enabled(_message_id(rule)) for rule in RULES.values()):
        linter.enable(_CHECK_FAILED)


class _Checker(BaseRawFileChecker):
    def process_module(self, node: nodes.Module) -> None:
        with node.stream() as stream:
            content = stream.read()
        # `config.enable` holds what the user enabled, and not what is merely left on.
        opted_in = (rule.code for rule in _OPT_IN_RULES if rule.name in (self.linter.config.enable or ()))
        outcome = _check(shortened(node.file), content, tuple(opted_in))
        if _CHECK_FAILED in self.msgs:
            for error in outcome.errors:
                self.add_message(_CHECK_FAILED, line=1, args=printable(error))
        findings = [each for each in outcome.findings if _message_id(RULES[each.code]) in self.msgs]
        lines = _lines(node.file, content) if findings else []
        for finding in findings:
            self._report(finding, lines)

    def _report(self, finding: Finding, lines: list[str]) -> None:
        span = finding.span
        self.add_message(
            _message_id(RULES[finding.code]),
            args=printable(finding.message),
            line=span.line,
            col_offset=_byte_offset(lines, span.line, span.column),
            end_lineno=span.end_line,
            end_col_offset=_byte_offset(lines, span.end_line, span.end_column),
        )


class _DefaultRules(_Checker):
    name = "c1pvass"

    def __init__(self, linter: PyLinter) -> None:
        self.msgs = {
            _CHECK_FAILED: ("%s", "c1pvass-failed", "The settings are wrong, or c1pvass-lint has a bug."),
            **_messages(_DEFAULT_RULES),
        }
        super().__init__(linter)


class _OptInRules(_Checker):
    """A checker of its own, so that `--disable=all --enable=c1pvass` leaves these rules off.

    To pylint they are on, since the `pyproject.toml` of any folder may select them.
    """

    name = "c1pvass-audit"

    def __init__(self, linter: PyLinter) -> None:
        self.msgs = _messages(_OPT_IN_RULES)
        super().__init__(linter)


@lru_cache(maxsize=1)
def _check(path: str, content: bytes, opted_in: tuple[str, ...]) -> Outcome:
    """Both checkers ask about the same file in turn."""
    return check_for_host(path, content, opted_in, noqa="all")


def _lines(path: str, content: bytes) -> list[str]:
    try:
        return plain_source(path, content).lines
    except UnreadableSource:
        return []


def _byte_offset(lines: list[str], line: int, column: int) -> int:
    """pylint counts columns as `ast` does: from 0, in bytes of UTF-8."""
    return len(lines[line - 1][: column - 1].encode()) if line <= len(lines) else column - 1


def _messages(rules: Iterable[Rule]) -> dict[str, MessageDefinitionTuple]:
    return {_message_id(rule): ("%s", rule.name, rule.summary) for rule in rules}


def _message_id(rule: Rule) -> str:
    """71, then the first and last digits of the code: CPV102 is E7112."""
    return f"{_CATEGORIES[rule.severity]}71{rule.code[3]}{rule.code[5]}"
