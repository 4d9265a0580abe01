"""Parser for filter expressions."""


class Parser:
    MAX_DEPTH = 64

    def __init__(self, tokens):
        self.tokens = tokens

    def expression(self, depth=0):
        if depth > self.MAX_DEPTH:
            raise SyntaxError("expression nested too deeply")
        left = self._unary(depth)
        while self.tokens.accept("and"):
            left = ("and", left, self._unary(depth))
        return left

    def _unary(self, depth):
        if depth > self.MAX_DEPTH:
            raise SyntaxError("expression nested too deeply")
        if self.tokens.accept("not"):
            return ("not", self._negated(depth + 1))
        if self.tokens.accept("("):
            inner = self.expression(depth + 1)
            self.tokens.expect(")")
            return inner
        return self.tokens.take()

    def _negated(self, depth):
        return self._unary(depth)
