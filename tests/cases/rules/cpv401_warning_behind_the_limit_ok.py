import warnings


def walk(node, depth=0):
    if depth > 10:
        return
    if depth > 8:
        warnings.warn("unusually deep tree")
    for child in node.children:
        walk(child, depth + 1)
