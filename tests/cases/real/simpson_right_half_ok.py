"""Adaptive quadrature."""

from typing import Callable


def _simpson(f, a, b):
    return (b - a) / 6 * (f(a) + 4 * f((a + b) / 2) + f(b))


def integrate(f: Callable[[float], float], a: float, b: float, tol=1e-9, splits=30) -> float:
    mid = (a + b) / 2
    whole = _simpson(f, a, b)
    halves = _simpson(f, a, mid) + _simpson(f, mid, b)
    if splits <= 0 or abs(halves - whole) < 15 * tol:
        return halves
    left = integrate(f, a, mid, tol / 2, splits - 1)
    right = integrate(f, mid, b, tol / 2, splits - 1)
    return left + right
