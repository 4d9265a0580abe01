import containers


def dump(value, depth=0):
    if depth > 24:
        raise ValueError("too deep")
    if isinstance(value, list):
        return containers.dump_list(value, depth + 1)
    if isinstance(value, dict):
        return containers.dump_dict(value, depth + 1)
    return repr(value)
