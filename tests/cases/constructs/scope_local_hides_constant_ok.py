STEP = 1


def rungs(height):
    if height == 0:
        return 0
    return 1 + rungs(height - STEP)
