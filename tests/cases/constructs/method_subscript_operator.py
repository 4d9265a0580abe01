class Jacobsthal:
    def __getitem__(self, index):
        if index == 0:
            return 0
        return self[index - 1] + 2 * self[index - 2]  # expect: CPV102
