def _walk(node, depth=0, max_depth=5):
    if depth >= max_depth:
        return
    for child in node.children:
        _walk(child, depth + 1)


def walk(node):
    _walk(node)


# spared: no_caller_asks_for_another
