"""The cycle collector's settings, for processes that are ours alone. A plugin's host keeps its own."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 800_000


def collect_rarely() -> None:
    """A syntax tree is many objects and no garbage. By default, a third of a run goes into scanning them."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 2, 2)
