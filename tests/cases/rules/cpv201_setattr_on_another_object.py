class Loader:
    def __init__(self):
        self.depth = 0

    def load(self, target, data):
        if self.depth > 20:
            raise ValueError("nested too deeply")
        for key, value in data.items():
            setattr(target, key, value)
            self.depth -= 1
            self.load(value, data[key])  # expect: CPV201
            self.depth += 1
