class Visitor:
    def visit(self, node, depth=0):
        for child in node.children:
            self.visit(child, depth + 1)


class ShallowVisitor(Visitor):
    def visit(self, node, depth=0):
        if depth < 5:
            super().visit(node, depth)
