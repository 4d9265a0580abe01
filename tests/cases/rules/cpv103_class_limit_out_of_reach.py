class Encoder:
    MAX_NESTING = 10_000  # expect: CPV103

    def encode(self, value, nesting=0):
        if nesting >= self.MAX_NESTING:  # expect: CPV103
            raise ValueError("circular reference?")
        if not isinstance(value, list):
            return repr(value)
        parts = []
        for item in value:
            parts.append(self.encode(item, nesting + 1))
        return "[" + ",".join(parts) + "]"
