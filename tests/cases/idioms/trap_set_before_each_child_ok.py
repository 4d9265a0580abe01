class V:
    depth = 0

    def f(self, x):
        d = self.depth
        if d > 5:
            raise ValueError
        for c in x:
            self.depth = d + 1
            self.f(c)


V().f([[]] * 99)
