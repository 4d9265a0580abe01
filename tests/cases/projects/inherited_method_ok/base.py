class Walker:
    def descend(self, node, depth):
        for child in node.children:
            self.visit(child, depth + 1)
