"""Preprocessor for shader sources."""

import logging

logger = logging.getLogger(__name__)


class Preprocessor:
    def __init__(self, files):
        self.files = files
        self.include_depth = 0

    def process(self, name: str) -> list:
        if self.include_depth > 16:
            raise RuntimeError("#include nested too deeply")
        self.include_depth += 1  # expect: CPV303
        source = self.files.get(name)
        out = []
        if source is None:
            logger.warning("missing include %s", name)
        else:
            for line in source.splitlines():
                if line.startswith("#include"):
                    out += self.process(line.split()[1])
                else:
                    out.append(line)
            self.include_depth -= 1  # expect: CPV303
        return out  # expect: CPV303
