def expand(node, level=0):
    if level >= 1:
        raise OverflowError("macros do not nest")
    for child in node.children:
        expand(child, level)  # expect: CPV201
