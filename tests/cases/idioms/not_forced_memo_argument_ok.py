def padovan(n, memo=None):
    if memo is None:
        memo = {0: 1, 1: 1, 2: 1}
    try:
        return memo[n]
    except KeyError:
        memo[n] = padovan(n - 2, memo) + padovan(n - 3, memo)
        return memo[n]
