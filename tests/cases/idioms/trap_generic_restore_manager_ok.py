from contextlib import contextmanager


@contextmanager
def keep(o, a):
    v = getattr(o, a)
    try:
        yield
    finally:
        setattr(o, a, v)


class V:
    depth = 0

    def f(self, x):
        with keep(self, "depth"):
            self.depth += 1
            if self.depth > 5:
                raise ValueError
            for c in x:
                self.f(c)


V().f([[]] * 99)
