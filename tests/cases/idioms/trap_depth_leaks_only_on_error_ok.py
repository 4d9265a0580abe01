class Reader:
    def __init__(self):
        self.depth = 0

    def read(self, node):
        self.depth += 1
        if node.hidden:
            raise ValueError("unexpected node")
        values = [self.read(child) for child in node.children]
        self.depth -= 1
        return values
