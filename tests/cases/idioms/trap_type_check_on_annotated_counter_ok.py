class Matrix:
    def __pow__(self, n: int):
        if not isinstance(n, int):
            return NotImplemented
        if n <= 0:
            return self.identity()
        return self * self ** (n - 1)
