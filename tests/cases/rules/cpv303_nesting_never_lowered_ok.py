class Validator:
    def __init__(self):
        self.nesting = 0

    def check(self, value):
        if not isinstance(value, list):
            return
        self.nesting += 1
        if self.nesting > 16:
            raise ValueError("nested too deeply")
        for item in value:
            self.check(item)
        self.nesting -= 1
