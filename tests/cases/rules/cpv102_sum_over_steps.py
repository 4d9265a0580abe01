def ways(n):
    if n == 0:
        return 1
    return sum(ways(n - step) for step in (1, 2))  # expect: CPV102
