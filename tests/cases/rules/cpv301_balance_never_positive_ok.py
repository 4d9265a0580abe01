def check_balanced(tree):
    open_tags = 0

    def visit(node):
        nonlocal open_tags
        open_tags += 1
        for child in node.children:
            visit(child)
        open_tags -= 1

    visit(tree)
    assert open_tags == 0
