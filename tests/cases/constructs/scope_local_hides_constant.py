STEP = 1


def rungs(height):
    STEP = 2
    if height == 0:
        return 0
    return 1 + rungs(height - STEP)  # expect: CPV102
