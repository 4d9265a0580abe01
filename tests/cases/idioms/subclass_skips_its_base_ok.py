class Base:
    def __init__(self):
        self.ready = True


class Target(Base):
    def __init__(self):
        super(self.__class__, self).__init__()


class Scratch(Target):
    def __init__(self):
        Base.__init__(self)
