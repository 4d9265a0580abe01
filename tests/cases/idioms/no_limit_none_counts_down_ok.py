def descendants(node, generations=None):
    if generations is not None and generations <= 0:
        return []
    below = None if generations is None else generations - 1
    found = list(node.children)
    for child in node.children:
        found += descendants(child, below)
    return found
