def visit(node, emit, level=0):
    if node is None or level == 8:
        return
    emit(level, node.name)
    visit(node.first_child, emit, level=level + 1)
    visit(node.next_sibling, emit, level=level)
