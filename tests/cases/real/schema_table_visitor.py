"""Example values for a JSON schema."""

import logging

log = logging.getLogger(__name__)


class ExampleBuilder:
    def __init__(self, components, max_depth=6):
        self.components = components
        self.max_depth = max_depth

    def build(self, schema, depth=0):
        if self.max_depth is not None and depth > self.max_depth:  # expect: CPV201
            log.debug("cut at %s", schema.get("title"))
            return None
        if "example" in schema:
            return schema["example"]
        handler = getattr(self, "make_" + schema.get("type", "string"))
        return handler(schema, depth)  # expect: CPV201

    def make_string(self, schema, level):
        return schema.get("enum", ["string"])[0]

    def make_integer(self, schema, level):
        return schema.get("minimum", 0)

    def make_array(self, schema, level):
        return [self.build(schema["items"], level)]  # expect: CPV201

    def make_object(self, schema, level):
        props = schema.get("properties", {})
        return {key: self.build(sub, level) for key, sub in props.items()}  # expect: CPV201

    def make_ref(self, schema, level):
        return self.build(self.components[schema["ref"]], level)  # expect: CPV201
