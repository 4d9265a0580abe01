"""Random programs that count. The same seed always gives the same text.

Each is built around a guard and a step that usually agree. What the linter cannot know comes from the module
`outside`, which `scripts` supplies.
"""

from tests.differential.generator.loop_programs import loops
from tests.differential.generator.module import counters
from tests.differential.generator.object_programs import objects
from tests.differential.generator.respelt_programs import respellings

__all__ = ["counters", "loops", "objects", "respellings"]
