"""Layered settings files."""

import logging

log = logging.getLogger(__name__)

INCLUDE_LIMIT = 10


def load(store, name: str, depth: int = 0) -> dict:
    if depth > INCLUDE_LIMIT:
        raise RuntimeError(f"too many nested includes at {name}")
    document = store.read(name)
    settings = _with_base(store, document, depth)
    for extra in document.get("include", ()):
        settings.update(load(store, extra, depth + 1))
    return settings


def _with_base(store, document, depth):
    settings = {}
    if "base" in document:
        log.debug("inheriting from %s", document["base"])
        settings = load(store, document["base"], depth + 1)
    settings.update(document.get("values", {}))
    return settings
