def bit_strings(length, prefix=""):
    if length == 0:
        yield prefix
        return
    yield from bit_strings(length - 1, prefix + "0")
    yield from bit_strings(length - 1, prefix + "1")
