"""The cycle collector's settings, for processes that are ours alone. A plugin's host keeps its own."""

import gc

_OBJECTS_WITHIN_A_FILE = 1_000_000
_OBJECTS_BETWEEN_FILES = 100_000


def collect_rarely() -> None:
    """A syntax tree is many objects and no garbage. By default, a third of a run goes into scanning them."""
    gc.set_threshold(_OBJECTS_WITHIN_A_FILE, 2, 2)


def collect_between_files() -> None:
    """The cheap time to collect, since the last file's tree is gone."""
    if gc.get_count()[0] > _OBJECTS_BETWEEN_FILES:
        gc.collect(0)
