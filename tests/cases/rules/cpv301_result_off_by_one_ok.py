def _moves(discs):
    if discs == 0:
        return 0
    return 2 * _moves(discs - 1) + 1


def self_test():
    moves = _moves(5)
    assert moves == 31
