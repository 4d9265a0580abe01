class A:
    def f(self):
        setattr(self, "f", lambda: 1)
        return self.f()


assert A().f() == 1
