def power(base, n):
    if n == 0:
        return 1
    if n % 2 == 0:
        return power(base * base, n / 2)
    return base * power(base * base, n / 2)  # expect: CPV104
