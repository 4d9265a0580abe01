depth = 0


def trace(node, verbosity):
    global depth
    if verbosity > 1:
        depth += 1
        print(">" * depth, node.name)
    for child in node.children:
        trace(child, verbosity)
    if verbosity > 1:
        depth -= 1
