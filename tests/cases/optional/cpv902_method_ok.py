class Ruler:
    def marks(self, order):
        if order < 2:
            return [order]
        half = self.marks(order - 1)
        return [*half, order, *half]
