"""Trunk sizing with the Erlang B formula."""

import logging
import sys

log = logging.getLogger(__name__)

sys.setrecursionlimit(20000)


def blocking(traffic: float, lines: int) -> float:
    """Probability that a call finds every line busy."""
    if lines < 1:
        return 1.0
    previous = blocking(traffic, lines - 1)
    return traffic * previous / (lines + traffic * previous)


def report(traffic):
    chance = blocking(traffic, lines=4000)
    if chance > 0.01:
        log.warning("the exchange is undersized")
    return chance
