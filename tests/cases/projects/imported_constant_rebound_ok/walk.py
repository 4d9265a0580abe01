from tuning import STRIDE


def paces(distance):
    if distance <= 0:
        return 0
    return 1 + paces(distance - STRIDE)
