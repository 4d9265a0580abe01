"""Block parser for a Markdown dialect."""

import logging

log = logging.getLogger(__name__)


class BlockParser:
    def __init__(self, options):
        self.max_nesting = options.get("max_nesting", 20)
        self.level = 0
        self.tokens = []

    def parse(self, lines):
        for block in lines.blocks():
            if block.marker == ">":
                self._quote(block)
            else:
                self.tokens.append(("paragraph", self.level, block.text))

    def _quote(self, block):
        if self.level >= self.max_nesting:
            self.tokens.append(("paragraph", self.level, block.text))
            return False
        self.level += 1  # expect: CPV303
        inner = block.strip_marker()
        if inner.is_blank():
            log.debug("empty quote on line %d", block.line)
            return False  # expect: CPV303
        self.tokens.append(("quote_open", self.level, None))
        self.parse(inner)
        self.level -= 1
        return True
