def render(node, indent=0):
    if indent == 15:
        return ["..."]
    lines = [" " * indent + node.name]
    for child in node.children:
        lines += render(child, indent + 2)  # expect: CPV201
    return lines
