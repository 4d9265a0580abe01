def _for_each(action, nodes, depth):
    for node in nodes:
        action(node, depth)  # expect: CPV201


def index(node, depth=0):
    if depth == 10:
        return
    print(node.name)
    _for_each(index, node.children, depth)  # expect: CPV201
