def resolve(link, depth=None):
    if depth is None:
        depth = 0
    if depth > 10:
        raise RuntimeError("too many links")
    if link.target:
        return resolve(link.target)  # expect: CPV201
    return link
