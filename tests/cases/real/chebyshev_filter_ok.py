"""Polynomials for filter design."""


class Chebyshev:
    def __init__(self, ripple: float):
        self.ripple = ripple

    @staticmethod
    def value(order: int, x: float) -> float:
        if order == 0:
            return 1.0
        if order == 1:
            return x
        previous = Chebyshev.value(order - 1, x)
        return 2 * x * previous - Chebyshev.value(order - 2, x)

    def gain(self, order, frequency):
        return (1 + (self.ripple * self.value(order, frequency)) ** 2) ** -0.5
