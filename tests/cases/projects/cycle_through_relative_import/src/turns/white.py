from . import black


def white_wins(stones):
    if stones == 0:
        return False
    return not black.black_wins(stones - 1)  # expect: CPV102
