def nested(method):
    def wrapper(self, node):
        self.depth += 1
        try:
            return method(self, node)
        finally:
            self.depth -= 1

    return wrapper


class Printer:
    def __init__(self):
        self.depth = 0

    @nested
    def show(self, node):
        if self.depth > 20:
            raise ValueError("nested too deeply")
        return [self.show(child) for child in node]
