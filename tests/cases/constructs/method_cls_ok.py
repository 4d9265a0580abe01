class Catalan:
    @classmethod
    def number(cls, n):
        if n == 0:
            return 1
        return cls.number(n - 1) * (4 * n - 2) // (n + 1)
