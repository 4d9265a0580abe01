"""Scalar multiplication on a toy curve."""


class Curve:
    def __init__(self, group):
        self.group = group

    def times(self, point, k):
        """Double-and-add."""
        if k < 0:
            raise ValueError("negative scalar")
        if k == 1:
            return point
        if k % 2 == 0:
            return self.times(self.group.double(point), k // 2)  # expect: CPV102
        return self.group.add(point, self.times(point, k - 1))
