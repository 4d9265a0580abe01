"""Downloading blobs with checksum verification."""

import logging
import random
import time

logger = logging.getLogger(__name__)


def download(container, name, checksum, retries_left=3):
    """Fetch a blob, again if it arrives damaged."""
    blob = container.get(name)
    if blob.md5 == checksum:
        return blob.data
    if retries_left > 0:
        logger.warning("%s arrived damaged", name)
        retries_left -= 1
        time.sleep(random.random())
        return download(container, name, checksum, retries_left)
    raise IOError(f"{name} fails its checksum")
