class Parser:
    def __init__(self, text):
        self.text, self.pos = text, 0

    def at(self, char):
        return self.text.startswith(char, self.pos)

    def group(self):
        start = self.pos
        self.pos += 1
        inner = self.group() if self.at("(") else None
        if not self.at(")"):
            self.pos = start
            return None
        self.pos += 1
        return [inner]


assert Parser("(())").group() == [[None]]
assert Parser("(()").group() is None
