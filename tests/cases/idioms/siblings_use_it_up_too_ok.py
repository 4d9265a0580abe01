class Search:
    def __init__(self):
        self.visits = 0

    def walk(self, node):
        self.visits += 1
        if self.visits > 10_000:
            raise OverflowError("too much work")
        for child in node.children:
            self.walk(child)
