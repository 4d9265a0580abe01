def _encode_list(value, depth):
    return [encode(item, depth + 1) for item in value]


def _encode_dict(value, depth):
    return {key: encode(item, depth + 1) for key, item in value.items()}


ENCODERS = {list: _encode_list, dict: _encode_dict}


def encode(value, depth=0):
    if depth > 20:
        raise ValueError("too deep")
    if type(value) in ENCODERS:
        return ENCODERS[type(value)](value, depth)
    return value
