def _double_factorial(n):
    if n == 0:
        return 1
    return n * _double_factorial(n - 2)


TABLE = [_double_factorial(8), _double_factorial(20)]
