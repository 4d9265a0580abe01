def is_multiple_of_four(n):
    return not n or (n > 3 and is_multiple_of_four(n - 4))
