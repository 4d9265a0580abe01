from abc import ABC


class Circle(ABC):
    def radius(self):
        return self.diameter() / 2

    def diameter(self):
        return self.radius() * 2


# spared: a_subclass_overrides_one
