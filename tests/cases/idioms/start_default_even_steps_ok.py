def outline(node, indent=0):
    if indent == 16:
        return []
    lines = [" " * indent + node.name]
    for child in node.children:
        lines += outline(child, indent + 4)
    return lines
