def every_other(start, stop):
    if start > stop + 1:
        raise ValueError("start lies beyond stop")
    if start >= stop:
        return []
    return [start] + every_other(start + 2, stop)
