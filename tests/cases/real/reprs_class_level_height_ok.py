"""Debug dumper shared by all instances."""

import logging

log = logging.getLogger(__name__)


class Dumper:
    _level = 0
    max_level = 6

    @classmethod
    def dump(cls, value, stream):
        if cls._level > cls.max_level:
            stream.write("...")
            return
        if isinstance(value, dict):
            cls._mapping(value, stream)
        elif isinstance(value, (list, tuple)):
            cls._sequence(value, stream)
        else:
            stream.write(repr(value))

    @classmethod
    def _mapping(cls, value, stream):
        cls._level += 1
        for key, item in value.items():
            stream.write(f"{key}: ")
            cls.dump(item, stream)
        cls._level -= 1

    @classmethod
    def _sequence(cls, value, stream):
        cls._level += 1
        for position, item in enumerate(value):
            if position == 100:
                stream.write("<more>")
                break
            cls.dump(item, stream)
        cls._level -= 1
