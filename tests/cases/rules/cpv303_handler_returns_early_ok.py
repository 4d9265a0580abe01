_indent = 0


def dump(node, out):
    global _indent
    _indent += 4
    try:
        out.write(" " * _indent + node.name)
    except UnicodeError:
        _indent -= 4
        return False
    for child in node.children:
        dump(child, out)
    _indent -= 4
    return True
