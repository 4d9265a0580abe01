_indent = 0


def dump(node, out):
    global _indent
    _indent += 4  # expect: CPV303
    try:
        out.write(" " * _indent + node.name)
    except UnicodeError:
        return False  # expect: CPV303
    for child in node.children:
        dump(child, out)
    _indent -= 4
    return True
