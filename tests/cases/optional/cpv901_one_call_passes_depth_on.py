def measure(node, depth=0):  # expect: CPV901
    if depth > 25:
        raise ValueError("layout is too deep")
    if node.kind == "wrapper":
        return measure(node.children[0], depth)  # expect: CPV901
    return 1 + sum(measure(child, depth + 1) for child in node.children)
