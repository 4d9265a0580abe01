class Formatter:
    def __init__(self, pretty):
        self.pretty = pretty
        self.indent = 0

    def format(self, node):
        if self.pretty:
            self.indent += 4
        body = [self.format(child) for child in node.children]
        if self.pretty:
            self.indent -= 4
        return " " * self.indent + node.name + "".join(body)
