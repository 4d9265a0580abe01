depth = 0


def _limit():
    if depth > 20:
        raise ValueError


def _check():
    _limit()


def walk(node):
    global depth
    depth += 1  # expect: CPV303
    _check()
    for c in node.children:
        walk(c)
