class Literal:
    def width(self, margin):
        return margin


class Parenthesised:
    def __init__(self, inner):
        self.inner = inner

    def width(self, margin):
        return self.inner.width(margin + 2)
