from .writer import Writer


class XmlWriter(Writer):
    def element(self, node):
        self.enter()  # expect: CPV303
        if not node.children:
            return f"<{node.name}/>"  # expect: CPV303
        body = "".join([self.element(child) for child in node.children])
        self.leave()
        return f"<{node.name}>{body}</{node.name}>"
