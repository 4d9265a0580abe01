"""Abbreviated representations for log lines."""


class ShortRepr:
    def __init__(self, max_level=4):
        self.max_level = max_level
        self.level = 0

    def show(self, obj) -> str:
        if self.level >= self.max_level:
            return "..."
        saved = self.level
        self.level += 1
        if isinstance(obj, list):
            text = "[" + ", ".join(self.show(item) for item in obj) + "]"
        elif isinstance(obj, bytes):
            text = f"<{len(obj)} bytes>"
        else:
            text = repr(obj)
        self.level = saved
        return text
