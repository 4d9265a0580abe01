import sys

sys.setrecursionlimit(6000)


def stack_height(boxes):
    return stack_height(boxes - 1) + 30 if boxes > 0 else 0


def warehouse():
    return stack_height(4500)
