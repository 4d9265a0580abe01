"""Waiting for a database to accept connections."""

import logging
import time

log = logging.getLogger(__name__)


def wait_ready(probe, delay: int = 1) -> bool:
    """Double the pause each time and give up beyond a minute."""
    if probe.ping():
        log.info("the database is up")
        return True
    if delay > 60:
        log.error("the database did not come up")
        return False
    if probe.verbose:
        print(f"waiting {delay}s")
    time.sleep(delay)
    delay = max(delay, 1)
    return wait_ready(probe, delay * 2)
