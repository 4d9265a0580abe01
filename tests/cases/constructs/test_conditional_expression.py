def oblong(n):
    return 2 * n + oblong(n - 1) if n != 1 else 2  # expect: CPV102
