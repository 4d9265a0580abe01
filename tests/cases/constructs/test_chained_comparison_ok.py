def narayana(n):
    if 0 <= n <= 3:
        return 1
    return narayana(n - 1) + narayana(n - 3)
