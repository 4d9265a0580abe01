class Scope:
    def __init__(self, parent=None):
        self.parent = parent
        self.depth = 0 if parent is None else parent.depth + 1

    def build(self, node):
        if self.depth > 12:
            return []
        return [Scope(self).build(child) for child in node.children]
