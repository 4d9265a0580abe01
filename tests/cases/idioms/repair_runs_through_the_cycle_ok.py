class Store:
    def rebuild(self):
        if self.log.replay():
            self.open()

    def open(self):
        try:
            return self.hints.read()
        except OSError:
            self.hints.remove()
            self.rebuild()
            return self.open()
