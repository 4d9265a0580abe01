import values


def dump_list(items, depth):
    return [values.dump(item, depth) for item in items]


def dump_dict(mapping, depth):
    return {key: values.dump(item) for key, item in mapping.items()}  # expect: CPV202
