def negative_digits(n):
    if n == 0:
        return 0
    if n > 0:
        return negative_digits(-n)  # expect: CPV102
    return 1 + negative_digits(n // 10)  # expect: CPV102
