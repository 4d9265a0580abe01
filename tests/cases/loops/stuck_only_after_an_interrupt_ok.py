def first(rows):
    place = 0
    while place <= 3:
        if place == 1:
            continue
        try:
            break
        except OSError:
            place += 1
    return rows[place]


def settle(level: int):
    assert not level
    while level < -3:
        level += 1
        level -= 1
