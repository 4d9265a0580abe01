def _stop_below_one(function):
    return lambda n: 1 if n < 1 else function(n)


def factorial(n):
    return n * factorial(n - 1)


factorial = _stop_below_one(factorial)
