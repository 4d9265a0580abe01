import time


def _go(op, n):
    if op() or n >= 3:
        return
    wait = 2**n
    if wait > 60:
        wait = 60
    time.sleep(wait / 1000)
    _go(op, n + 1)


def go(op):
    _go(op, 0)


go(bool)
