TRACE_DEPTH = 0


def _walk(node, depth):
    if depth < TRACE_DEPTH:
        print(node)
    for child in node:
        _walk(child, depth + 1)


def walk(node):
    _walk(node, 0)
