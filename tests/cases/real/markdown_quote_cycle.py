"""Block parser for a Markdown dialect."""


class BlockParser:
    def __init__(self, max_nesting=40):
        self.max_nesting = max_nesting
        self.nesting = 0

    def _enter(self):
        self.nesting += 1
        if self.nesting > self.max_nesting:
            raise ValueError("blocks are nested too deeply")

    def _leave(self):
        self.nesting -= 1

    def blocks(self, chunk):
        self._enter()
        parsed = [self._block(part) for part in chunk.parts()]
        self._leave()
        return parsed

    def _block(self, part):
        if part.marker == "-":
            return ("item", self.blocks(part.dedent()))
        if part.marker == ">":
            return self._quote(part)  # expect: CPV203
        return ("paragraph", part.text)

    def _quote(self, part):
        return ("quote", [self._block(p) for p in part.dedent().parts()])  # expect: CPV203
