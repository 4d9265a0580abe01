"""Lay out a table of contents, indenting each section under its parent."""


class Contents:
    def __init__(self):
        self.lines = []
        self.depth = 0

    def add(self, section):
        self.lines.append("  " * self.depth + section.title)
        self.depth += 1
        if section.collapsed:
            return
        for subsection in section.subsections:
            self.add(subsection)
        self.depth -= 1
