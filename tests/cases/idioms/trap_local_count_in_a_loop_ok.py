def count_leaves(node):
    seen = 0
    for child in node.children:
        seen += 1
        if seen > 100:
            raise ValueError("too many children")
        count_leaves(child)
    return seen
