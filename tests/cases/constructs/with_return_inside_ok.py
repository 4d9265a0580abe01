class Exporter:
    def __init__(self, lock):
        self.lock = lock
        self.level = 0

    def export(self, node):
        self.level += 1
        with self.lock:
            if node.hidden:
                self.level -= 1
                return None
        rows = [self.export(child) for child in node.children]
        self.level -= 1
        return rows
