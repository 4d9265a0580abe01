class Node:
    def render(self, depth=0):
        if depth > 50:
            return "..."
        left = self.left.render(depth + 1) if self.left else ""
        right = self.right.render() if self.right else ""  # expect: CPV202
        return left + self.label + right
