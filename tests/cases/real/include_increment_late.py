"""Loading configuration files with includes."""

import json
import logging
from pathlib import Path

log = logging.getLogger(__name__)

MAX_INCLUDE_DEPTH = 16


def load_config(path: Path, depth: int = 0) -> dict:
    if depth > MAX_INCLUDE_DEPTH:
        raise ValueError(f"includes nest too deeply at {path}")
    settings = json.loads(path.read_text())
    parent = settings.pop("extends", None)
    if parent:
        inherited = load_config(path.parent / parent, depth)  # expect: CPV201
        depth += 1
        log.debug("merged %s at depth %d", parent, depth)
        settings = {**inherited, **settings}
    return settings
