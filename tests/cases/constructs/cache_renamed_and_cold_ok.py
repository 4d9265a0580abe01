from functools import lru_cache as memoise


@memoise(maxsize=4096)
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def main():
    print(fibonacci(90))
