def size_of(value, depth=0):
    if depth > 32:
        raise ValueError("too deep")
    match value:
        case [*items]:
            return sum([size_of(item, depth + 1) for item in items])
        case {"boxed": inner}:
            return size_of(inner, depth + 1)
        case _:
            return 1
