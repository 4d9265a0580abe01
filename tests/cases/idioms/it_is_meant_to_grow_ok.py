class Tree:
    def __init__(self):
        self.max_depth = 0

    def grow(self, node, depth=0):
        if depth > self.max_depth:
            self.max_depth += 1
        if self.max_depth > 50:
            raise OverflowError("too deep")
        for child in node.children:
            self.grow(child, depth + 1)


# spared: it_is_meant_to_grow
