class V:
    depth = 0

    def f(self, x):
        self.depth += 1
        if self.depth > 5:
            raise ValueError
        for c in x:
            self.f(c)
        if self.depth > 0:
            self.depth -= 1


v = V()
v.f([[]] * 9)
print(v.depth)  # 0
