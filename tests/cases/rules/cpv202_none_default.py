def dump(value, depth=None):
    if depth is None:
        depth = 0
    if depth > 10:
        raise RuntimeError("too deep")
    if isinstance(value, dict):
        return {key: dump(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [dump(item) for item in value]  # expect: CPV202
    return value
