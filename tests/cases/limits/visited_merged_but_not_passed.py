def needs(package, seen=None):
    if seen is None:
        seen = set()
    for other in package.requires:
        if other not in seen:
            seen.add(other)
            seen |= needs(other)  # expect: CPV204
    return seen
