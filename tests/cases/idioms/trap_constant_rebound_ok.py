STEP = 0


def configure(step):
    global STEP
    STEP = max(1, step)


configure(2)


def laps(distance):
    if distance <= 0:
        return 0
    return 1 + laps(distance - STEP)
