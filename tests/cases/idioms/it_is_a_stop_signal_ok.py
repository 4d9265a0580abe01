def _fill(n):
    if n < 0:
        print("overshot")
        return
    if n > 0:
        _fill(n - 1)


def fill():
    _fill(5)


# spared: it_is_a_stop_signal
