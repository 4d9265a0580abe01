def outline(root):
    lines = []
    level = 0

    def visit(node):
        nonlocal level
        for child in node.children:
            if child.hidden:
                continue
            level += 1
            lines.append("#" * level + " " + child.name)
            visit(child)
            level -= 1

    visit(root)
    return lines
