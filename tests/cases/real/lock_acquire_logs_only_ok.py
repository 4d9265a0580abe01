"""Advisory locks for migrations."""

import logging
import time

logger = logging.getLogger(__name__)

MAX_TRIES = 10


def acquire(cursor, key, tries=1):
    """Take the advisory lock, waiting for other migrators."""
    cursor.execute("SELECT pg_try_advisory_lock(%s)", (key,))
    if cursor.fetchone()[0]:
        return True
    if tries > MAX_TRIES:
        logger.error("giving up on lock %s after %d tries", key, tries)
        return False
    time.sleep(0.5)
    return acquire(cursor, key, tries=tries + 1)
