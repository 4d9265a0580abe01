"""Binary serialiser with back references."""

import logging

log = logging.getLogger(__name__)


class Packer:
    def __init__(self, out, nest_limit=256):
        self.out = out
        self.nest_limit = nest_limit
        self._nesting = 0
        self._shared = {}

    def _push(self):
        self._nesting += 1
        if self._nesting > self.nest_limit:
            raise ValueError("recursion limit exceeded")

    def _pop(self):
        self._nesting -= 1

    def pack(self, obj):
        if not isinstance(obj, (list, dict)):
            return self.out.scalar(obj)
        self._push()
        if id(obj) in self._shared:
            self.out.reference(self._shared[id(obj)])
            self._pop()
            return None
        self._shared[id(obj)] = self.out.tell()
        self.out.header(obj)
        for item in obj.items() if isinstance(obj, dict) else obj:
            self.pack(item)
        self._pop()
        return None
