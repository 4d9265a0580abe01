"""Pricing tickets that are sold in strips of ten."""

import logging

log = logging.getLogger(__name__)

STRIP = 10
STRIP_PRICE = 1450


def price(tickets: int, student: bool = False) -> int:
    """Price in cents, rounded up to whole strips."""
    if tickets == 0:
        return 0
    cost = STRIP_PRICE
    if student:
        cost = cost * 3 // 4
    log.debug("one strip at %d", cost)
    return cost + price(tickets - STRIP, student)  # expect: CPV102
