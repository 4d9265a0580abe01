"""Normalisation constants for optical modes."""

import math


def double_factorial(n: int) -> int:
    """n * (n - 2) * (n - 4) * ..."""
    if n == 0:
        return 1
    return n * double_factorial(n - 2)  # expect: CPV102


def normalisation(alpha: float, momentum: int, verbose: bool = False) -> float:
    top = (2 * alpha / math.pi) ** 0.75 * (4 * alpha) ** (momentum / 2)
    bottom = math.sqrt(double_factorial(momentum))
    if verbose:
        print(f"norm = {top} / {bottom}")
    return top / bottom
