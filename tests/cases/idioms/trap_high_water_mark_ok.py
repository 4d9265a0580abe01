class Gauge:
    def __init__(self):
        self.max_depth = 0

    def measure(self, node, depth=0):
        if depth > self.max_depth:
            self.max_depth = depth
        for child in node.children:
            self.measure(child, depth + 1)
