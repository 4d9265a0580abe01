class Exporter:
    def __init__(self, lock):
        self.lock = lock
        self.level = 0

    def export(self, node):
        self.level += 1  # expect: CPV303
        with self.lock:
            if node.hidden:
                return None  # expect: CPV303
        rows = [self.export(child) for child in node.children]
        self.level -= 1
        return rows
