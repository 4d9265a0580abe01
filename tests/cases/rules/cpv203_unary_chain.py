class ExpressionParser:
    def __init__(self, tokens):
        self.tokens = tokens
        self.depth = 0

    def expression(self):
        self.depth += 1
        try:
            if self.depth > 64:
                raise SyntaxError("expression too complex")
            return self._unary()
        finally:
            self.depth -= 1

    def _unary(self):
        token = self.tokens.pop(0)
        if token == "-":
            return ("neg", self._unary())  # expect: CPV203
        if token == "(":
            inner = self.expression()
            self.tokens.pop(0)
            return inner
        return token
