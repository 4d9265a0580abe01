def outline(root):
    lines = []
    level = 0

    def visit(node):
        nonlocal level
        for child in node.children:
            level += 1  # expect: CPV303
            if child.hidden:
                continue  # expect: CPV303
            lines.append("#" * level + " " + child.name)
            visit(child)  # expect: CPV303
            level -= 1

    visit(root)
    return lines
