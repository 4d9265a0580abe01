from .writer import Writer


class XmlWriter(Writer):
    def element(self, node):
        self.enter()
        if not node.children:
            self.leave()
            return f"<{node.name}/>"
        body = "".join([self.element(child) for child in node.children])
        self.leave()
        return f"<{node.name}>{body}</{node.name}>"
