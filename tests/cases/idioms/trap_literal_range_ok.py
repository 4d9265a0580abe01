from typing import Literal


def rot(m, k: Literal[0, 90, 180, 270]):
    if k == 0:
        return m
    return rot(list(zip(*m)), k - 90)


for k in (0, 90, 180, 270):
    rot([[1]], k)


# spared: it_checks_for_nonsense
