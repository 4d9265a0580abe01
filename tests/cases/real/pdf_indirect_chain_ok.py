"""Resolving objects in a PDF file."""

import logging

logger = logging.getLogger(__name__)


class Document:
    def __init__(self, xref):
        self.xref = xref

    def materialise(self, obj, depth: int = 0):
        if depth >= 60:
            raise ValueError("object graph is too deep")
        obj = self._dereference(obj, depth)
        if isinstance(obj, dict):
            return {k: self.materialise(v, depth + 1) for k, v in obj.items()}
        return obj

    def _dereference(self, obj, depth):
        if depth >= 60:
            raise ValueError("object graph is too deep")
        if getattr(obj, "is_reference", False):
            logger.debug("following %s", obj)
            return self._dereference(self.xref.read(obj.number), depth + 1)
        return obj
