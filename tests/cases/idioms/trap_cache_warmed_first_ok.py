from functools import cache


@cache
def derangements(n):
    if n < 2:
        return 1 - n
    return (n - 1) * (derangements(n - 1) + derangements(n - 2))


def large():
    for smaller in range(3000):
        derangements(smaller)
    return derangements(3000)


# spared: the_cache_may_be_warm
