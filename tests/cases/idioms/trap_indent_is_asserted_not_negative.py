def describe(value):
    if isinstance(value, list):
        return ", ".join(describe(item) for item in value)
    return repr(value)


class Emitter:
    def __init__(self):
        self.indent = 0
        self.lines = []

    def dedent(self):
        self.indent -= 4
        assert self.indent >= 0

    def emit(self, line):
        if line.startswith("}"):
            self.dedent()
        self.lines.append(" " * self.indent + line)
        if line.endswith("{"):
            self.indent += 4

    def release(self, node):
        self.emit(node.opening)
        self.emit(describe(node.value))
        for child in node.children:
            self.release(child)
        self.emit(node.closing)
