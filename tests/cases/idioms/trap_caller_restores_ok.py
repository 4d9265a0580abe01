class V:
    depth = 0

    def f(self, x):
        self.depth += 1
        if self.depth > 5:
            raise ValueError
        for c in x:
            self.f(c)
            self.depth -= 1


V().f([[]] * 99)
