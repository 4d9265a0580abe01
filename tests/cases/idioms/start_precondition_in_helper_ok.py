def _require_positive(value):
    if value <= 0:
        raise ValueError("must be positive")


def triangle(side):
    _require_positive(side)
    return 1 if side == 1 else side + triangle(side - 1)
