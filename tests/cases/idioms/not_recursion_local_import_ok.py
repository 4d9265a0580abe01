def factorial(n):
    from math import factorial

    return factorial(n + 1) // (n + 1)
