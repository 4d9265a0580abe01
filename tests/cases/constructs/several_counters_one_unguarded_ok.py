def choose(n, k):
    if k == 0:
        return 1
    if n == 0:
        return 0
    return choose(n - 1, k - 1) + choose(n - 1, k)
