def subsets(size):
    if size == 0:
        yield []
        return
    for rest in subsets(size - 1):
        yield rest
        yield [*rest, size]
