from functools import partial


def normalise(value, depth=0):
    if depth > 8 or not isinstance(value, list):
        return value
    descend = partial(normalise, depth=depth)  # expect: CPV201
    return [descend(item) for item in value]  # expect: CPV201
