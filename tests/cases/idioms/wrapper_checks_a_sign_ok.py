class Checked:
    def __init__(self, inner: "Checked"):
        self.inner = inner

    def read(self, count=None):
        if count is not None and count < 0:
            raise ValueError("count must not be negative")
        return self.inner.read(count=count)
