def integrate(f, hints, rewrite=False, retries=3):  # expect: CPV903
    if rewrite:
        f = f.rewritten()
    elif f.is_plain():
        rewrite = True
    size = 0
    if hints.has(0):
        size += 1
    if hints.has(1):
        size += 2
    if hints.has(2):
        size += 4
    if hints.has(3):
        size += 8
    if hints.has(4):
        size += 16
    if hints.has(5):
        size += 32
    if hints.has(6):
        size += 64
    if size > f.room:
        f = f.trimmed(size)
    if f.is_stuck():
        if not rewrite:
            return integrate(f, hints, rewrite=True)
        return None
    if retries >= 0:
        return integrate(f, hints, rewrite, retries - 1)
    return None
