"""Batch writes that resend unprocessed items."""

import logging
import time

log = logging.getLogger(__name__)

DEFAULT_RETRIES = 6


def write_batch(table, items, retries=DEFAULT_RETRIES):
    """Return the items that could not be written."""
    outcome = table.batch_write(items)
    leftover = outcome.get("UnprocessedItems")
    if not leftover:
        return []
    if retries <= 0:
        log.error("%d items were not written", len(leftover))
        return leftover
    time.sleep(0.2)
    return write_batch(table, leftover, retries - 1)
