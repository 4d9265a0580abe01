STEP = 2


class Ladder:
    STEP = 1

    def rungs(self, height):
        if height == 0:
            return 0
        return 1 + self.rungs(height - STEP)  # expect: CPV102
