def fill_row(free):
    assert free >= 0, "the row overflowed"
    if free < 3:
        return ["gap"] * free
    return ["tile"] + fill_row(free - 3)
