"""The flake8 plugin, which flake8 finds through the entry point `CPV`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import ClassVar

from c1pvass_lint.formats.text import printable
from c1pvass_lint.runner.check import Heed
from c1pvass_lint.runner.hosted import check_for_host

_CHECK_FAILED = "CPV000"
_OPT_IN_PREFIX = "CPV9"


class Plugin:
    _opted_in: ClassVar[tuple[str, ...]] = ()
    _disable_noqa: ClassVar[bool] = False

    def __init__(self, tree: object, lines: list[str], filename: str) -> None:
        """Asking for `tree` is what makes flake8 call a plugin once for each file."""
        self._text = "".join(lines)
        self._path = filename

    @classmethod
    def parse_options(cls, options: Namespace) -> None:
        """Only a selector that starts with CPV9 switches those rules on.

        flake8's own `extend_default_ignore` would let them in by accident: any `ignore` setting replaces
        it, and the common `select = C,E,F,W` beats it.
        """
        selectors = [*(options.select or ()), *(options.extend_select or ())]
        cls._opted_in = tuple(selector for selector in selectors if selector.startswith(_OPT_IN_PREFIX))
        cls._disable_noqa = options.disable_noqa
        if any(selector.startswith("CPV") for selector in selectors):
            # Otherwise `--select CPV1` would hide that nothing was checked.
            options.extend_select = [*(options.extend_select or ()), _CHECK_FAILED]

    def run(self) -> Iterator[tuple[int, int, str, type]]:
        noqa: Heed = "none" if self._disable_noqa else "all but flake8's"
        outcome = check_for_host(self._path, self._text, self._opted_in, noqa=noqa)
        for error in outcome.errors:
            yield 1, 0, f"{_CHECK_FAILED} {printable(error)}", Plugin
        for finding in outcome.findings:
            text = f"{finding.code} {printable(finding.message)}"
            yield finding.span.line, finding.span.column - 1, text, Plugin
