def encode(value, depth=0):
    if depth > 32:
        raise ValueError("too deep")
    if isinstance(value, list):
        return [encode(each, depth + 1) for each in value]
    return value if isinstance(value, str) else encode(str(value))


# spared: it_is_given_text
