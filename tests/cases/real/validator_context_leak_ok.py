"""Validating nested form data."""


class Validator:
    def __init__(self):
        self.errors = []
        self.depth = 0

    def _push(self):
        self.depth += 1
        if self.depth > 20:
            raise ValueError("form is nested too deeply")

    def _pop(self):
        self.depth -= 1

    def check(self, spec, value):
        self._push()
        if value is None:
            if spec.required:
                self.errors.append(f"{spec.name} is required")
            self._pop()
            return
        for child in spec.fields:
            self.check(child, value.get(child.name))
        self._pop()
