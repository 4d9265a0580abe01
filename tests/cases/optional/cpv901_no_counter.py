def decode(value):  # expect: CPV901
    if isinstance(value, list):
        return [decode(item) for item in value]  # expect: CPV901
    return value
