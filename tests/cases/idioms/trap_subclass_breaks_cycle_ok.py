class _Shape:
    """A subclass overrides one of the two methods."""

    def radius(self):
        return self.diameter() / 2

    def diameter(self):
        return self.radius() * 2


class Coin(_Shape):
    def diameter(self):
        return 24
