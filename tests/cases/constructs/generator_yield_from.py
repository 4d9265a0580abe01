def bit_strings(length, prefix=""):
    if length == 0:
        yield prefix
    yield from bit_strings(length - 1, prefix + "0")  # expect: CPV101|CPV102
    yield from bit_strings(length - 1, prefix + "1")  # expect: CPV101|CPV102
