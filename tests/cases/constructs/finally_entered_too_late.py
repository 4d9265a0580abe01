class Interpreter:
    def __init__(self):
        self.call_depth = 0

    def run(self, node):
        self.call_depth += 1  # expect: CPV303
        if node.kind == "leaf":
            return node.value  # expect: CPV303
        try:
            return sum([self.run(child) for child in node.children])
        finally:
            self.call_depth -= 1
