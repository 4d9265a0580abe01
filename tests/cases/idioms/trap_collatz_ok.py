def collatz(n, steps=0):
    if n <= 1:
        return steps
    return collatz(3 * n + 1 if n & 1 else n >> 1, steps + 1)
