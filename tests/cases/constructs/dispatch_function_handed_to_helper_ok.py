def _for_each(action, nodes, depth):
    for node in nodes:
        action(node, depth)


def index(node, depth=0):
    if depth == 10:
        return
    print(node.name)
    _for_each(index, node.children, depth + 1)
