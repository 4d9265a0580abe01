from dataclasses import dataclass


@dataclass
class Pager:
    size: int = 0

    def last(self, offset=0):
        if offset > 30:
            return offset
        return self.last(offset + self.size)
