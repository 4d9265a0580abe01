"""Filter expression parser with a nesting guard."""

import contextlib
import logging

log = logging.getLogger(__name__)


class FilterParser:
    def __init__(self, tokens, limit=50):
        self.tokens = tokens
        self.limit = limit
        self._depth = 0

    @contextlib.contextmanager
    def _nested(self):
        self._depth += 1
        try:
            if self._depth > self.limit:
                raise SyntaxError("filter is nested too deeply")
            yield
        finally:
            self._depth -= 1

    def expression(self):
        with self._nested():
            left = self._unary()
            while self.tokens.accept("and"):
                left = ("and", left, self._unary())
            return left

    def _unary(self):
        if self.tokens.accept("not"):
            with self._nested():
                return ("not", self._unary())
        if self.tokens.accept("("):
            inner = self.expression()
            self.tokens.expect(")")
            return inner
        return self.tokens.comparison()
