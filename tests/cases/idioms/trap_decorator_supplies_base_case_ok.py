import functools


def seeded(known):
    def decorate(function):
        @functools.wraps(function)
        def wrapper(n):
            return known[n] if n in known else function(n)

        return wrapper

    return decorate


@seeded({0: 0, 1: 1})
def pell(n):
    return 2 * pell(n - 1) + pell(n - 2)
