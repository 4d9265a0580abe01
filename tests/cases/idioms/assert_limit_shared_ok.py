class Checker:
    LIMIT = 50

    def __init__(self):
        self.depth = 0

    def check(self, node):
        self.depth += 1
        assert self.depth <= self.LIMIT
        for child in node.children:
            self.check(child)
        self.depth -= 1
