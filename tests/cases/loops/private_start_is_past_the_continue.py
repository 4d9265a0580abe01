def _count_off(call, floor):
    while floor < 20:
        if floor == 13:
            continue  # expect: CPV502
        call(floor)
        floor += 1


def upper_floors(call):
    _count_off(call, 10)
