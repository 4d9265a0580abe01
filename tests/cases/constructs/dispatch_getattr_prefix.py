class Evaluator:
    def visit(self, node, depth=0):
        if depth > 50:
            raise ValueError("expression is too deep")
        return getattr(self, "visit_" + node.kind)(node, depth)

    def visit_leaf(self, node, depth):
        return node.value

    def visit_sum(self, node, depth):
        return sum([self.visit(child, depth + 1) for child in node.children])

    def visit_negate(self, node, depth):
        return -self.visit(node.children[0])  # expect: CPV202
