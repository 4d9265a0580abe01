def black_wins(stones):
    from .white import white_wins

    if stones <= 0:
        return False
    return not white_wins(stones - 2)
