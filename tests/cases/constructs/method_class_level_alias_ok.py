class Series:
    def term(self, index):
        if index <= 1:
            return 3
        return 2 * self.previous(index - 1)

    previous = term
