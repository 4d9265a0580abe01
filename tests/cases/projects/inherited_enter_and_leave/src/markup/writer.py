class Writer:
    def __init__(self):
        self.depth = 0

    def enter(self):
        self.depth += 1

    def leave(self):
        self.depth -= 1
