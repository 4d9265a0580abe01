def perrin(n):
    if n in (0, 2):
        return 3 - n // 2
    if n in {1}:
        return 0
    return perrin(n - 2) + perrin(n - 3)
