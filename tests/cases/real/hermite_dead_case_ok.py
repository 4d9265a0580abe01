"""Hermite polynomials for the oscillator basis."""

import math


def hermite(n: int, x: float) -> float:
    """Physicists' Hermite polynomial."""
    if n <= 0:
        return 1.0
    if n == 1:
        return 2 * x
    return 2 * x * hermite(n - 1, x) - 2 * (n - 1) * hermite(n - 2, x)


def wavefunction(n, x, normalise=True):
    value = hermite(n, x) * math.exp(-x * x / 2)
    if normalise:
        value /= math.sqrt(2**n * math.factorial(n) * math.sqrt(math.pi))
    return value
