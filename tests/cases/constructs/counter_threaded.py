def _number(node, last):
    last += 1
    node.number = last
    for child in node.children:
        last = _number(child, last)
    return last


def number_nodes(root):
    last = _number(root, 0)
    assert last < 1, "numbering starts at zero"  # expect: CPV301
    return last
