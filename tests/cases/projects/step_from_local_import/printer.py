class Printer:
    def __init__(self):
        self.indent = 0

    def write(self, node):
        import settings

        self.indent += settings.INDENT
        if not node.children:
            return node.text  # expect: CPV303
        text = "".join(self.write(c) for c in node.children)
        self.indent -= settings.INDENT
        return text
