"""Sandboxed formula evaluator."""

import logging

log = logging.getLogger(__name__)


class Evaluator:
    def __init__(self, names, settings):
        self.names = names
        self.max_depth = settings.get("max_depth", 40)
        self.depth = 0

    def visit(self, node):
        if self.depth >= self.max_depth:
            raise OverflowError("formula too complex")
        self.depth += 1
        try:
            return getattr(self, "visit_" + type(node).__name__)(node)
        finally:
            self.depth -= 1

    def visit_Constant(self, node):
        return node.value

    def visit_Name(self, node):
        log.debug("reading %s", node.id)
        return self.names[node.id]

    def visit_List(self, node):
        return [self.visit(item) for item in node.elts]

    def visit_IfExp(self, node):
        if self.visit(node.test):
            return self.visit(node.body)
        if type(node.orelse).__name__ == "IfExp":
            return self.visit(node.orelse)
        return self.visit(node.orelse)
