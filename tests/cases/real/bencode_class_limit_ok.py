"""Decoder for torrent metadata."""

import logging

log = logging.getLogger(__name__)


class BencodeError(ValueError):
    pass


class Limits:
    MAX_STRING = 1 << 24
    MAX_DEPTH = 64


class Bdecoder(Limits):
    def __init__(self, reader):
        self.reader = reader

    def decode(self):
        return self._value(0)

    def _value(self, depth):
        if depth > self.MAX_DEPTH:
            raise BencodeError("nested too deeply")
        if self.reader.accept(b"l"):
            return self._list(depth + 1)
        if self.reader.accept(b"i"):
            return int(self.reader.until(b"e"))
        size = int(self.reader.until(b":"))
        if size > self.MAX_STRING:
            raise BencodeError("string too long")
        return self.reader.take(size)

    def _list(self, level):
        items = []
        while not self.reader.accept(b"e"):
            items.append(self._value(level))
        return items
