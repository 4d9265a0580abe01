def operations(n):
    if n <= 1:
        return 0
    if n % 2:
        return 1 + min(operations(n + 1), operations(n - 1))
    return 1 + operations(n // 2)
