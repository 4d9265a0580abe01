def digits(n, base):
    assert base > 2
    if n <= base:
        return [n]
    for factor in range(base, 1, -1):
        rest, extra = divmod(n, factor)
        if factor + extra <= base:
            return [*digits(rest, base), factor]
    return []
