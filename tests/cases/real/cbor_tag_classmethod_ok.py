"""Binary document decoder."""

import logging

log = logging.getLogger(__name__)


class Decoder:
    MAX_NESTING = 200

    @classmethod
    def loads(cls, source, hooks=None):
        value = cls.item(source, hooks or {})
        if source.remaining():
            log.warning("%d trailing bytes", source.remaining())
        return value

    @classmethod
    def item(cls, source, hooks, nesting=0):
        if nesting > cls.MAX_NESTING:
            raise ValueError("maximum nesting exceeded")
        major, size = source.head()
        if major == 4:
            return [cls.item(source, hooks, nesting + 1) for _ in range(size)]
        if major == 6:
            return Decoder._tagged(source, hooks, size, nesting)
        return source.scalar(major, size)

    @staticmethod
    def _tagged(source, hooks, tag, nesting=0):
        inner = Decoder.item(source, hooks, nesting + 1)
        hook = hooks.get(tag)
        return hook(inner) if hook else (tag, inner)
