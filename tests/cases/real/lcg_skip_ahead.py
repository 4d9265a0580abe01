"""Reproducible random streams for simulations."""

import sys

sys.setrecursionlimit(3000)  # expect: CPV103
MODULUS = 2**31 - 1


def state_after(seed, steps):
    """Generator state after the given number of steps."""
    if steps == 0:
        return seed
    return state_after(seed, steps - 1) * 48271 % MODULUS


def self_test():
    expected = 399268537
    actual = state_after(1, 10000)  # expect: CPV103
    return actual == expected
