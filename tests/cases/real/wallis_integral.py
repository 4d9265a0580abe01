"""Closed forms for integrals of sine powers."""

import logging
import math

log = logging.getLogger(__name__)


def sine_power_integral(power: int, upper: float) -> float:
    """Integrate sin(x) ** power from 0 to upper by reduction."""
    log.debug("reducing power %d", power)
    if not power:
        return upper
    boundary = -math.sin(upper) ** (power - 1) * math.cos(upper) / power
    rest = sine_power_integral(power - 2, upper)  # expect: CPV102
    return boundary + (power - 1) / power * rest
