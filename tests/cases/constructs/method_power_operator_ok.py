class Permutation:
    def __init__(self, images):
        self.images = images

    def __mul__(self, other):
        return Permutation([self.images[i] for i in other.images])

    def __pow__(self, n):
        if n == 0:
            return Permutation(sorted(self.images))
        return self * self ** (n - 1)
