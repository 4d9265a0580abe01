def lucas(index):
    if index != 0 or index != 1:
        return lucas(index - 1) + lucas(index - 2)  # expect: CPV101|CPV102
    return 2 - index
