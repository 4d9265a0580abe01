from sys import setrecursionlimit


def dominoes(standing):
    return 0 if standing < 1 else 1 + dominoes(standing - 1)


def main():
    setrecursionlimit(10**5)
    print(dominoes(8000))
