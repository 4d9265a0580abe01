def emit(node, ctx):
    if not node.children:
        return node.text
    ctx.depth += 1
    text = "".join([emit(child, ctx) for child in node.children])
    ctx.depth -= 1
    return text
