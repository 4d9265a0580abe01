"""Exploding a bill of materials."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Explosion:
    catalogue: Any
    level: int = 0
    lines: list = field(default_factory=list)

    def explode(self, part, quantity):
        if self.level > 15:
            raise ValueError(f"{part} contains itself")
        self.lines.append((self.level, part, quantity))
        for component, each in self.catalogue.components(part):
            self.level += 1  # expect: CPV303
            self.explode(component, quantity * each)  # expect: CPV303
