"""Tree-walking interpreter."""


class Interpreter:
    def __init__(self, functions):
        self.functions = functions
        self.frames = 0

    def call(self, name, arguments):
        if self.frames >= 150:
            raise RuntimeError("stack overflow in script")
        function = self.functions[name]
        self.frames += 1  # expect: CPV303
        if function.native:
            return function.body(*arguments)  # expect: CPV303
        result = self._run(function.body, arguments)
        self.frames -= 1
        return result

    def _run(self, body, values):
        for step in body:
            values = self.call(step.name, values)
        return values
