"""Block style emitter."""


class Emitter:
    def __init__(self, stream):
        self.stream = stream
        self.indent = 0

    def mapping(self, data: dict) -> None:
        self.indent += 2  # expect: CPV303
        if not data:
            self.stream.write(" " * self.indent + "{}\n")
            return  # expect: CPV303
        for key, value in data.items():
            self.stream.write(" " * self.indent + f"{key}:\n")
            if isinstance(value, dict):
                self.mapping(value)
            else:
                self.stream.write(" " * self.indent + f"  {value}\n")
        self.indent -= 2
