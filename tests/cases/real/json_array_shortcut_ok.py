"""Streaming JSON reader."""


class Reader:
    def __init__(self, lexer, max_depth=128):
        self.lexer = lexer
        self.max_depth = max_depth
        self.depth = 0

    def value(self):
        self.depth += 1
        try:
            if self.depth > self.max_depth:
                raise ValueError("document nested too deeply")
            if self.lexer.peek() == "[":
                return self._array()
            return self.lexer.scalar()
        finally:
            self.depth -= 1

    def _array(self):
        self.lexer.expect("[")
        items = []
        while not self.lexer.accept("]"):
            items.append(self.value())
            self.lexer.accept(",")
        return items
