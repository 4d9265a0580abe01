class Finished(Exception):
    pass


def _stop_at_zero(left):
    if left <= 0:
        raise Finished


def _spin(left):
    _stop_at_zero(left)
    _spin(left - 1)


def spin(turns):
    try:
        _spin(turns)
    except Finished:
        return "stopped"
