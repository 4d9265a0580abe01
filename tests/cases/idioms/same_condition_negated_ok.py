class Lister:
    def __init__(self):
        self.nesting = 0

    def items(self, node, inline):
        if not inline:
            self.nesting += 1
        found = [self.items(child, inline) for child in node.children]
        if inline:
            return found
        self.nesting -= 1
        return [node.name, found]
