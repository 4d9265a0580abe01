"""Random recursive counter programs. The same seed always gives the same text.

Each has one call cycle, built around a guard and a step that usually agree, with random code in between.
What the linter cannot know comes from the module `outside`, which `scripts` supplies.
"""

from tests.differential.generator.module import generate

__all__ = ["generate"]
