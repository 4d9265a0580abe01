class C:
    def __init__(self, q):
        self.q = q

    def send(self, attempt=0):
        if not self.q:
            return
        try:
            self.q[0]()
        except IOError:
            if attempt >= 3:
                raise
            return self.send(attempt + 1)
        self.q.pop(0)
        self.send()


C([int, int]).send()
