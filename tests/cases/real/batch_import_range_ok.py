"""Importing rows in batches."""

import logging

from pydantic import NonNegativeInt

logger = logging.getLogger(__name__)

BATCH = 50


def import_rows(source, sink, remaining: NonNegativeInt) -> None:
    if remaining <= 0:
        sink.commit()
        return
    rows = source.read(min(BATCH, remaining))
    if sink.dry_run:
        logger.info("would write %d rows", len(rows))
    else:
        sink.write(rows)
    if remaining < BATCH:
        sink.commit()
        return
    import_rows(source, sink, remaining - BATCH)
