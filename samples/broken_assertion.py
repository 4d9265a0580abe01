"""Count the cartons needed to ship an order of eggs."""

CARTON = 6


def cartons(eggs: int) -> int:
    assert eggs >= 0, "cannot pack a negative number of eggs"
    if eggs == 0:
        return 0
    return 1 + cartons(eggs - CARTON)
