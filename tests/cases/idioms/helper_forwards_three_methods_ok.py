class Serialiser:
    def dump(self, value, depth=0):
        if depth > 30:
            raise ValueError("too deep")
        if isinstance(value, dict):
            return self._mapping(value, depth)
        return repr(value)

    def _mapping(self, value, depth):
        return ", ".join([self._entry(key, item, depth) for key, item in value.items()])

    def _entry(self, key, item, depth):
        return f"{key}: {self.dump(item, depth + 1)}"
