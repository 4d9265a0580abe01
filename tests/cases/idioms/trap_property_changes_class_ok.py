class Filled:
    value = 1


class Template:
    def fill(self):
        self.__class__ = Filled

    @property
    def value(self):
        self.fill()
        return self.value
