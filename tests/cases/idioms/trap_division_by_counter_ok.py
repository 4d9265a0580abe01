def harmonic(n):
    try:
        term = 1 / n
    except ZeroDivisionError:
        return 0.0
    return term + harmonic(n - 1)
