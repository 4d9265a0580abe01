def _pair_up(guests):
    assert guests % 2 == 0, "somebody is left over"
    if guests <= 0:
        return []
    return [(guests, guests - 1)] + _pair_up(guests - 2)


def seating_plan():
    return _pair_up(12)
