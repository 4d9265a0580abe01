"""Pretty printer for HTML fragments."""

VOID = {"br", "hr", "img", "input"}


class Formatter:
    def __init__(self):
        self.lines = []
        self.level = 0

    def children(self, parent):
        for node in parent.children:
            self.lines.append("  " * self.level + f"<{node.tag}>")
            if node.tag in VOID:
                continue
            self.level += 1
            self.children(node)
            self.level -= 1
            self.lines.append("  " * self.level + f"</{node.tag}>")
