def choose(n, k):
    if k == 0:
        return 1
    return choose(n - 1, k - 1) + choose(n - 1, k)  # expect: CPV102
