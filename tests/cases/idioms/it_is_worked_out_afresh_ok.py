class Box:
    def draw(self, node, width=10):
        if width > 200:
            return
        if node.is_nested:
            self.draw(node.inner, width - 1)
        for child in node.children:
            self.draw(child, self.width - 1)


# spared: it_is_worked_out_afresh
