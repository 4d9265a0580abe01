class Tracer:
    def __init__(self):
        self.level = 0

    def __enter__(self):
        self.level += 1

    def __exit__(self, *exception):
        self.level -= 1

    def follow(self, span):
        if self.level >= 20:
            return
        with self:
            for child in span.children:
                self.follow(child)
