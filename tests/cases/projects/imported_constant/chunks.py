from settings import CHUNK


def count_chunks(size):
    if size == 0:
        return 0
    return 1 + count_chunks(size - CHUNK)  # expect: CPV102
