def factorial(n: int) -> int:  # expect: CPV902
    if n == 0:
        return 1
    return n * factorial(n - 1)  # expect: CPV902
