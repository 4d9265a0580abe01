def _limit(value):
    if value > 20:
        raise ValueError("too deep")


def _check(value, depth):
    _limit(depth)


def walk(value, depth=0):
    _check(value, depth)
    if isinstance(value, dict):
        return {k: walk(v, depth + 1) for k, v in value.items()}
    if isinstance(value, list):
        return [walk(v) for v in value]  # expect: CPV202
    return value
