"""The rules. Each is one module, named `cpv<number>_<name>.py`, whose docstring is its page.

The catalogue is read from the file names, so a run that meets no recursion imports no rule.
"""

import os
from importlib import import_module
from types import ModuleType
from typing import Literal, NamedTuple


class Rule(NamedTuple):
    code: str
    name: str

    @property
    def on_by_default(self) -> bool:
        return not self.code.startswith("CPV9")

    @property
    def severity(self) -> Literal["error", "warning", "note"]:
        """Dead code (CPV4xx) does no harm when it runs, and the opt-in rules claim no defect."""
        if not self.on_by_default:
            return "note"
        return "warning" if self.code.startswith("CPV4") else "error"

    @property
    def module(self) -> ModuleType:
        return import_module(f"{__name__}.{self.code.lower()}_{self.name.replace('-', '_')}")

    @property
    def page(self) -> str:
        """Markdown: a one-line summary, why it matters, then `## Example` and `## Fix`."""
        return (self.module.__doc__ or "").strip()

    @property
    def summary(self) -> str:
        return self.page.partition("\n")[0]


def _catalogue() -> dict[str, Rule]:
    files = sorted(os.listdir(os.path.dirname(__file__)))
    stems = (name.removesuffix(".py") for name in files if name.startswith("cpv") and name.endswith(".py"))
    rules = (Rule(stem[:6].upper(), stem[7:].replace("_", "-")) for stem in stems)
    return {rule.code: rule for rule in rules}


RULES = _catalogue()
DEFAULT_CODES = frozenset(code for code, rule in RULES.items() if rule.on_by_default)
