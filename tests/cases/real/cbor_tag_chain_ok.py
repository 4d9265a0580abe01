"""CBOR item decoder."""

import logging

log = logging.getLogger(__name__)


class Decoder:
    def __init__(self, source):
        self._source = source
        self._nesting = 0

    def decode(self):
        if self._nesting >= 200:
            raise ValueError("maximum nesting exceeded")
        self._nesting += 1
        try:
            return self._item()
        finally:
            self._nesting -= 1

    def _item(self):
        major, argument = self._source.head()
        if major == 4:
            return [self.decode() for _ in range(argument)]
        if major == 6:
            return self._tagged(argument)
        return argument

    def _tagged(self, tag):
        log.debug("semantic tag %d", tag)
        return {"tag": tag, "value": self.decode()}
