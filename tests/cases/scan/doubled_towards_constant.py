TARGET = 64


def grow(size):
    if size == TARGET:
        return size
    return grow(size * 2)  # expect: CPV102
