def ways(n):
    if n == 0:
        return 1
    total = 0
    for step in (1, 2, 3):
        total += ways(n - step)  # expect: CPV102
    return total
