def subsets(size):
    if size == 1:
        yield []
        yield [1]
        return
    for rest in subsets(size - 1):  # expect: CPV102
        yield rest
        yield [*rest, size]
