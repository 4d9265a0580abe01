class HtmlWriter:
    def __init__(self):
        self.level = 0
        self.lines = []

    def element(self, node):
        is_block = node.kind in ("branch", "section")
        if is_block:
            self.level += 1
        self.lines.append("\t" * self.level + node.name)
        for child in node.children:
            self.element(child)
        if is_block:
            self.level -= 1
