"""Value parser for a configuration language."""

import logging

log = logging.getLogger(__name__)


class ValueParser:
    MAX_INLINE = 128

    def __init__(self, cursor):
        self.cur = cursor
        self.inline_depth = 0

    def value(self):
        readers = {"[": self._array, "{": self._table}
        reader = readers.get(self.cur.peek())
        if reader is not None:
            return reader()
        return self.cur.literal()

    def _descend(self):
        self.inline_depth += 1
        if self.inline_depth > self.MAX_INLINE:
            raise ValueError(f"line {self.cur.line}: nested too deeply")

    def _table(self):
        self._descend()
        self.cur.expect("{")
        table = {}
        while not self.cur.accept("}"):
            key = self.cur.key()
            table[key] = self.value()
        self.inline_depth -= 1
        return table

    def _array(self):
        self._descend()
        self.cur.expect("[")
        items = []
        while not self.cur.accept("]"):
            items.append(self.value())
        self.inline_depth -= 1
        return items
