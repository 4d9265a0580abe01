class Loader:
    READERS = {"branch": "_read_group", "link": "_read_link", "leaf": "_read_text"}

    def read(self, node, depth=0):
        if depth > 15:
            raise ValueError("too deep")
        return getattr(self, self.READERS[node.kind])(node, depth + 1)

    def _read_group(self, node, depth):
        return [self.read(child, depth) for child in node.children]

    def _read_link(self, node, depth):
        return self.read(node.children[0])  # expect: CPV202

    def _read_text(self, node, depth):
        return node.text
