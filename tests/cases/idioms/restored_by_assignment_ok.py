class Layout:
    def __init__(self):
        self.indent = 0

    def place(self, box):
        outer = self.indent
        self.indent += 2
        if self.indent > 80:
            self.indent = outer
            return
        for child in box.children:
            self.place(child)
        self.indent = outer
