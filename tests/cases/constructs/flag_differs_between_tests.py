class Printer:
    def __init__(self):
        self.indent = 0

    def show(self, node, wrap, colour):
        if wrap:
            self.indent += 1  # expect: CPV303
        for child in node.children:
            self.show(child, wrap, colour)  # expect: CPV303
        if colour:  # expect: CPV303
            self.indent -= 1  # expect: CPV303
