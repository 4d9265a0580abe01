def inspect_value(value, depth=0, width=80):
    if depth > 4 or not isinstance(value, list):
        return str(type(value))[:width]
    return [inspect_value(width=width + 1, depth=depth, value=item) for item in value]  # expect: CPV201
