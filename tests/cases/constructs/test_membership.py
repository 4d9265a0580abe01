def perrin(n):
    if n in (0, 2):
        return 3 - n // 2
    return perrin(n - 2) + perrin(n - 3)  # expect: CPV102
