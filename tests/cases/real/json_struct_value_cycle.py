"""JSON to message conversion with well-known types."""

import logging

log = logging.getLogger(__name__)


class ParseError(Exception):
    pass


class Converter:
    def __init__(self, max_recursion_depth=100):
        self.max_recursion_depth = max_recursion_depth
        self.recursion_depth = 0

    def convert(self, value, message, path):
        self.recursion_depth += 1
        try:
            if self.recursion_depth > self.max_recursion_depth:
                raise ParseError(f"message too deep at {path}")
            if message.type_name == "Value":
                self._value(value, message, path)  # expect: CPV203
            elif message.type_name == "Struct":
                self._struct(value, message, path)  # expect: CPV203
            else:
                for name, sub in value.items():
                    self.convert(sub, message.field(name), f"{path}.{name}")
        finally:
            self.recursion_depth -= 1

    def _value(self, value, message, path):
        if isinstance(value, dict):
            self._struct(value, message.struct_value, path)  # expect: CPV203
        else:
            message.set_scalar(value)

    def _struct(self, value, message, path):
        message.clear()
        for key in value:
            self._value(value[key], message.fields[key], f"{path}.{key}")  # expect: CPV203
