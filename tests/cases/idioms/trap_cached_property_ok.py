from functools import cached_property


class A:
    def _load(self):
        self.x, self.y = 1, 2

    @cached_property
    def x(self):
        self._load()
        return self.x


assert A().x == 1
