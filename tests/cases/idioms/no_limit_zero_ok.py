def print_tree(node, max_depth=0, depth=1):
    print("-" * depth, node.name)
    if max_depth and depth >= max_depth:
        return
    for child in node.children:
        print_tree(child, max_depth, depth + 1)
