class Walker:
    def __init__(self):
        self.depth = 0

    def walk(self, node):
        state = self
        if self.depth > 10:
            return
        state.depth += 1
        for child in node.children:
            self.walk(child)
        self.depth -= 1
