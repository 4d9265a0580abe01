def lucas(index):
    if index != 0 and index != 1:
        return lucas(index - 1) + lucas(index - 2)
    return 2 - index
