"""Count the ways to climb a staircase one or two steps at a time."""


def ways_to_climb(steps: int) -> int:
    if steps == 0:
        return 1
    return ways_to_climb(steps - 1) + ways_to_climb(steps - 2)
