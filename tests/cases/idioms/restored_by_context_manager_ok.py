from contextlib import contextmanager


class Emitter:
    def __init__(self):
        self.depth = 0

    @contextmanager
    def _nested(self):
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1

    def emit(self, node):
        if self.depth > 40:
            raise ValueError("too deep")
        with self._nested():
            if not node.children:
                return node.text
            return [self.emit(child) for child in node.children]
