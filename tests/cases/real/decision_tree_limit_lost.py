"""Growing a regression tree."""


class Grower:
    def __init__(self, splitter):
        self.splitter = splitter

    def grow(self, rows, depth=0, max_depth=10):
        if depth >= max_depth or len(rows) < 2:
            return {"value": self.splitter.mean(rows)}
        rule, left, right = self.splitter.best(rows)
        return {
            "rule": rule,
            "left": self.grow(left, depth + 1, max_depth),
            "right": self.grow(right, depth + 1),  # expect: CPV202
        }
