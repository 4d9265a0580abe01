class Ruler:
    def marks(self, order):  # expect: CPV902
        if order in (0, 1):
            return [order]
        half = self.marks(order - 1)  # expect: CPV902
        return [*half, order, *half]
