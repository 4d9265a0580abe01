"""Evaluator for spreadsheet formulas."""

import contextlib


class Evaluator:
    LIMIT = 80

    def __init__(self, cells):
        self.cells = cells
        self.level = 0

    @contextlib.contextmanager
    def _nested(self):
        if self.level >= self.LIMIT:
            raise OverflowError("formula is too complex")
        self.level += 1
        try:
            yield
        finally:
            self.level -= 1

    def evaluate(self, node):
        with self._nested():
            return self._dispatch(node)

    def _dispatch(self, node):
        if node.op == "sum":
            return sum(self.evaluate(arg) for arg in node.args)
        if node.op == "ref":
            return self.evaluate(self.cells[node.address])
        return node.value
