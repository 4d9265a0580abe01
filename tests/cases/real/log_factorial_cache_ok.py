"""Log-factorials for an exact test."""

import functools
import math


@functools.lru_cache(maxsize=None)
def log_factorial(n: int) -> float:
    if n < 2:
        return 0.0
    return math.log(n) + log_factorial(n - 1)


def main():
    parts = {"cohort": log_factorial(200)}
    for name, value in parts.items():
        print(name, round(value, 3))


if __name__ == "__main__":
    main()
