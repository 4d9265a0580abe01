def find_root(f, low: float, high: float) -> float:
    middle = (low + high) / 2
    if high - low < 1e-9:
        return middle
    if f(middle) > 0:
        return find_root(f, low, middle)
    return find_root(f, middle, high)
