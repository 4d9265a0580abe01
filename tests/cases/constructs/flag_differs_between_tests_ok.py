class Printer:
    def __init__(self):
        self.indent = 0

    def show(self, node, wrap, colour):
        if wrap:
            self.indent += 1
        for child in node.children:
            self.show(child, wrap, colour)
        if wrap:
            self.indent -= 1
