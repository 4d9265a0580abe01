def resolve(link, hops=None):
    hops = hops or 0
    if hops > 10:
        raise RuntimeError("too many links")
    if link.target:
        return resolve(link.target, hops)  # expect: CPV201
    return link
