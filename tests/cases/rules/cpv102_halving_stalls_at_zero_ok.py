def floor_log2(size):
    if size <= 1:
        return 0
    return floor_log2(size >> 1) + 1
