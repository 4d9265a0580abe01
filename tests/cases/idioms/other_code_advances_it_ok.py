def walk(node, visitor, depth=0):
    if depth > 20:
        return
    if node.is_alias:
        walk(node.target, visitor, depth)
    else:
        node.accept(visitor, depth + 1)


# spared: other_code_advances_it
