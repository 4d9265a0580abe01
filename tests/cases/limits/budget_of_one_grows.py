def expand(node, levels=1):
    if levels <= 0:
        return []
    return [expand(child, levels + 1) for child in node.children]  # expect: CPV201
