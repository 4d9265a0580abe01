"""Block style emitter."""


class Emitter:
    def __init__(self, stream):
        self.stream = stream
        self.indent = 0

    def mapping(self, data: dict) -> None:
        self.indent += 2
        if not data:
            self.stream.write(" " * self.indent + "{}\n")
            self.indent -= 2
            return
        for key, value in data.items():
            self.stream.write(" " * self.indent + f"{key}:\n")
            if isinstance(value, dict):
                self.mapping(value)
            else:
                self.stream.write(" " * self.indent + f"  {value}\n")
        self.indent -= 2
