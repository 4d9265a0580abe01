class Printer:
    def __init__(self):
        self.depth = 0

    def show(self, node):
        if node.opens():
            self.depth += 1
        for child in node.children:
            self.show(child)
        if node.closes():
            self.depth -= 1


# spared: another_path_settles_it
