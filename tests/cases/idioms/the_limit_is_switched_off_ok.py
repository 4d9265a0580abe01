import sys


def repeat(act, left):
    if left <= 0:
        return
    act()
    repeat(act, left if left == sys.maxsize else left - 1)


# spared: the_limit_is_switched_off
