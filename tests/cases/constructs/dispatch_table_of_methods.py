class Renderer:
    def __init__(self):
        self.handlers = {"branch": self._branch, "leaf": self._leaf}

    def render(self, node, depth=0):
        if depth > 15:
            return "..."
        handler = self.handlers[node.kind]
        return handler(node, depth)  # expect: CPV201

    def _branch(self, node, depth):
        return [self.render(child, depth) for child in node.children]  # expect: CPV201

    def _leaf(self, node, depth):
        return node.text
