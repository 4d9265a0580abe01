def decode(value, depth=0):
    if depth > 50:
        raise ValueError("nested too deeply")
    if isinstance(value, list):
        return [decode(item, depth + 1) for item in value]
    return value
