def fill_row(free):
    assert free >= 0, "the row overflowed"  # expect: CPV301
    if free < 2:
        return ["gap"] * free
    return ["tile"] + fill_row(free - 3)
