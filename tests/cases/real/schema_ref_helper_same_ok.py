"""Inlining references in a JSON schema."""


class Inliner:
    def __init__(self, definitions, max_depth=32):
        self.definitions = definitions
        self.max_depth = max_depth

    def inline(self, schema, depth=0):
        if depth > self.max_depth:
            raise ValueError("circular reference")
        if "$ref" in schema:
            return self._follow(schema["$ref"], depth)
        return dict(schema)

    def _follow(self, pointer, depth):
        name = pointer.rsplit("/", 1)[-1]
        return self.inline(self.definitions[name], depth + 1)
