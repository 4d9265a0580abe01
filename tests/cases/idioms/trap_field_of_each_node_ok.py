def deepen(node):
    node.depth += 1
    if node.depth > 50:
        raise ValueError("nested too deeply")
    for child in node.children:
        deepen(child)
