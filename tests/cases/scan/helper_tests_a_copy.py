def check(level):
    if level > 20:
        raise ValueError("too deep")


def walk(value, depth=0):
    below = depth + 1
    check(below)
    if isinstance(value, dict):
        return {k: walk(v, below) for k, v in value.items()}
    if isinstance(value, list):
        return [walk(v) for v in value]  # expect: CPV202
    return value
