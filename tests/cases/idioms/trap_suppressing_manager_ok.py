class Quiet:
    def __enter__(s):
        pass

    def __exit__(s, *a):
        return True


def failures(op, n):
    if n == 0:
        return 0
    with Quiet():
        op()
        return 0
    return 1 + failures(op, n - 1)


def bad():
    raise IOError


assert failures(bad, 2) == 2
