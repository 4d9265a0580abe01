def oblong(n):
    return 2 * n + oblong(n - 1) if n != 0 else 0
