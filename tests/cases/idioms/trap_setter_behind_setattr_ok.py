class Record:
    def __setattr__(self, name, value):
        self.__dict__[name] = value

    @property
    def title(self):
        return self.__dict__["title"]

    @title.setter
    def title(self, value):
        self.title = value
