class Scanner:
    def __init__(self, max_depth=None):
        self.max_depth = max_depth

    def scan(self, folder, depth=0):
        if self.max_depth is not None and depth > self.max_depth:
            return 0
        return 1 + sum(self.scan(child, depth + 1) for child in folder.children)
