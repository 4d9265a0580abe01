class Copier:
    def __init__(self, write):
        self.write = write
        self.copied = 0

    def copy(self, node):
        self.copied += 1
        try:
            for child in node["children"]:
                self.copy(child)
            self.write(node)
        except OSError:
            self.copied -= 1


copier = Copier(lambda node: None)
copier.copy({"children": [{"children": []}]})
assert copier.copied == 2


# spared: it_is_a_cursor_or_a_tally
