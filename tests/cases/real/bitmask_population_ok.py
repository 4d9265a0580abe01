"""Counting the CPUs in an affinity mask."""


class Affinity:
    def __init__(self, mask):
        self.mask = mask

    def count_bits(self, mask):
        if mask == 0:
            return 0
        lowest = mask % 2
        mask //= 2
        return lowest + self.count_bits(mask)

    def __len__(self):
        return self.count_bits(self.mask)
