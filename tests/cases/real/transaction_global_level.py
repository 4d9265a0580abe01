"""Cascading saves inside nested savepoints."""

import logging

log = logging.getLogger(__name__)

_savepoint_level = 0
MAX_SAVEPOINTS = 32


def save(connection, entity, cascade=True):
    global _savepoint_level
    if _savepoint_level >= MAX_SAVEPOINTS:
        raise RuntimeError("too many nested savepoints")
    _savepoint_level += 1  # expect: CPV303
    name = f"sp_{_savepoint_level}"
    connection.execute(f"SAVEPOINT {name}")
    if cascade:
        for child in entity.owned():
            save(connection, child)
    if connection.write(entity):
        connection.execute(f"RELEASE {name}")
        _savepoint_level -= 1
        return True
    log.warning("stale row for %r", entity)
    connection.execute(f"ROLLBACK TO {name}")
    return False  # expect: CPV303


def save_all(connection, entities):
    with connection:
        return [save(connection, entity) for entity in entities]
