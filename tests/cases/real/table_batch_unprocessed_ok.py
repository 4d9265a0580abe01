"""Batch writer for a key-value cloud table."""

import logging
import random
import time

log = logging.getLogger(__name__)


class Table:
    def __init__(self, client, name):
        self.client = client
        self.name = name

    def put_many(self, items, **options):
        for start in range(0, len(items), 25):
            self.write_batch(items[start:start + 25], **options)

    def write_batch(self, items, *, consistent=False, attempt=1, max_attempts=8):
        result = self.client.batch_write(self.name, items, consistent=consistent)
        pending = result.get("Unprocessed")
        if not pending:
            return
        if attempt >= max_attempts:
            raise RuntimeError(f"{len(pending)} items were not written")
        log.info("%d unprocessed items, attempt %d/%d", len(pending), attempt, max_attempts)
        time.sleep(random.uniform(0, 0.05 * 2 ** attempt))
        again = {
            "consistent": consistent,
            "max_attempts": max_attempts,
            "attempt": attempt + 1,
        }
        self.write_batch(pending, **again)
