def describe(kind, depth=0):
    if depth > 6:
        return "..."
    if kind.kind == "alias":
        return describe(kind.children[0], depth)
    return kind.name + "".join(describe(field, depth + 1) for field in kind.children)
