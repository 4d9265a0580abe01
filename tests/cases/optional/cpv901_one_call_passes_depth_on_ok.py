def measure(node, depth=0):
    if depth > 25:
        raise ValueError("layout is too deep")
    if node.kind == "wrapper":
        return measure(node.children[0], depth + 1)
    return 1 + sum(measure(child, depth + 1) for child in node.children)
