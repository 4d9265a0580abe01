"""Entity expansion for a small XML reader."""

import logging
import re

log = logging.getLogger(__name__)

REFERENCE = re.compile(r"&(\w+);")
BUILTIN = {"lt": "<", "gt": ">", "amp": "&"}


class EntityTable:
    def __init__(self, max_expansion=16):
        self.max_expansion = max_expansion
        self.entities = {}

    def declare(self, name, text):
        if name in self.entities:
            log.warning("entity %s declared twice", name)
        self.entities.setdefault(name, text)

    def attribute(self, raw):
        return self._expand(raw.strip(), 1)

    def _expand(self, text, level):
        if level > self.max_expansion:  # expect: CPV201
            raise ValueError("entity references nest too deeply")
        out = []
        for index, piece in enumerate(REFERENCE.split(text)):
            if index % 2 == 0:
                out.append(piece)
            elif piece in BUILTIN:
                out.append(BUILTIN[piece])
            else:
                out.append(self._expand(self.entities[piece], level or 0 + 1))  # expect: CPV201
        return "".join(out)
