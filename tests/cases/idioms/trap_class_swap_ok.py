class Real:
    def get(self):
        return 1


class Lazy:
    def get(self):
        self.__class__ = Real
        return self.get()


assert Lazy().get() == 1
