"""Lucas numbers for the primality checks."""

import logging

log = logging.getLogger(__name__)


def lucas(index: int) -> int:
    """Return the Lucas number at index."""
    assert index >= 0  # expect: CPV301
    if index == 0:
        return 2
    return lucas(index - 1) + lucas(index - 2)


def probably_prime(candidate: int) -> bool:
    if candidate < 2:
        return False
    log.debug("testing %d", candidate)
    return lucas(candidate) % candidate == 1
