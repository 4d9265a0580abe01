class Copier:
    def copy(self, value, depth=0):
        if depth > 20:
            raise ValueError("too deep to copy")
        copy = self.copy
        if isinstance(value, list):
            return [copy(item, depth + 1) for item in value]
        return value
