"""Struct reader that skips fields it does not know."""

import logging

log = logging.getLogger(__name__)

STOP, STRUCT, LIST = 0, 12, 15


class ProtocolBase:
    def __init__(self, transport, config):
        self.trans = transport
        self.config = config

    def _check(self, depth):
        if depth > self.config.recursion_limit:
            raise ValueError("depth limit exceeded")


class Protocol(ProtocolBase):
    def read_struct(self, spec, depth=0):
        self._check(depth)
        out = {}
        while (head := self.trans.field()).type != STOP:
            field = spec.get(head.id)
            if field is None:
                log.debug("skipping field %d", head.id)
                self._skip(head.type)  # expect: CPV203
            elif head.type == STRUCT:
                out[field.name] = self.read_struct(field.spec, depth + 1)
            else:
                out[field.name] = self.trans.scalar(head.type)
        return out

    def _skip(self, ttype):
        if ttype == STRUCT:
            while (head := self.trans.field()).type != STOP:
                self._skip(head.type)  # expect: CPV203
        elif ttype == LIST:
            element, size = self.trans.list_head()
            for _ in range(size):
                self._skip(element)  # expect: CPV203
        else:
            self.trans.scalar(ttype)
