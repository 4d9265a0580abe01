from base import Walker


class LinkWalker(Walker):
    def visit(self, node, depth=0):
        if depth > 12:
            return
        if node.kind == "link":
            self.visit(node.children[0], depth + 1)
        else:
            self.descend(node, depth)
