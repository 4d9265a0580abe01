def emit(node, ctx):
    ctx.depth += 1
    if not node.children:
        return node.text  # expect: CPV303
    text = "".join([emit(child, ctx) for child in node.children])
    ctx.depth -= 1
    return text
