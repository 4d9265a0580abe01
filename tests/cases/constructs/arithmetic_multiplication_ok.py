def doublings_to_fill(size):
    if size >= 4096:
        return 0
    return 1 + doublings_to_fill(size * 2 + 1)
