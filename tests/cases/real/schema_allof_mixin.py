"""Schema validation with combinators in a mixin."""

import logging

log = logging.getLogger(__name__)


class SchemaTooDeep(Exception):
    pass


class CombinatorMixin:
    def _all_of(self, instance, schema):
        for branch in schema["allOf"]:
            yield from self._keywords(instance, branch)  # expect: CPV203


class Validator(CombinatorMixin):
    def __init__(self, types, max_depth=80):
        self.types = types
        self.max_depth = max_depth
        self._depth = 0

    def errors(self, instance, schema):
        if self.max_depth is not None and self._depth > self.max_depth:
            raise SchemaTooDeep(schema.get("$id"))
        self._depth += 1
        try:
            yield from self._keywords(instance, schema)  # expect: CPV203
        finally:
            self._depth -= 1

    def _keywords(self, instance, schema):
        if "type" in schema and not isinstance(instance, self.types[schema["type"]]):
            yield f"{instance!r} is not {schema['type']}"
        if "allOf" in schema:
            yield from self._all_of(instance, schema)  # expect: CPV203
        for name, sub in schema.get("properties", {}).items():
            if name in instance:
                yield from self.errors(instance[name], sub)
