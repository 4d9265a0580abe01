"""Source generator for message definitions."""

import logging

log = logging.getLogger(__name__)


class Writer:
    def __init__(self):
        self._indent = 0
        self._out = []

    def line(self, text):
        self._out.append("    " * self._indent + text)

    def getvalue(self):
        return "\n".join(self._out)


class StubWriter(Writer):
    def scope(self, node, wrap=True, closing=True):
        if wrap:
            self.line(f"namespace {node.name} {{")
            self._indent += 1  # expect: CPV303
        for field in node.fields:
            if field.deprecated:
                log.info("leaving out %s", field.name)
                continue
            self.line(f"{field.type} {field.name};")
        for inner in node.nested:
            self.scope(inner, wrap=not inner.anonymous, closing=bool(inner.fields))  # expect: CPV303
        if wrap and closing:  # expect: CPV303
            self._indent -= 1  # expect: CPV303
        if wrap:
            self.line("};" if closing else "}")  # expect: CPV303
