def height(node, depth=0):
    assert depth < 64, "the tree has a cycle"
    return max((height(child, depth + 1) for child in node.children), default=depth)
