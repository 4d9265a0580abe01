class Context:
    def __init__(self):
        self.depth = 0


def check(node, ctx):
    ctx.depth += 1  # expect: CPV303
    if ctx.depth > 50:
        raise ValueError("nested too deeply")
    for child in node.children:
        check(child, ctx)
