class Markdown:
    def convert(self, node, level=0):
        if level >= 6:
            return node.text
        method = getattr(self, f"convert_{node.kind}", self.plain)
        return method(node, level)

    def convert_branch(self, node, level):
        return "".join([self.convert(child, level + 1) for child in node.children])

    def plain(self, node, level):
        return node.text
