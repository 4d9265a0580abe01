class Jacobsthal:
    def __getitem__(self, index):
        if index < 2:
            return index
        return self[index - 1] + 2 * self[index - 2]
