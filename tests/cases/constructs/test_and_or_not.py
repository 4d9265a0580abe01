def is_multiple_of_four(n):
    return not n or (n != 1 and is_multiple_of_four(n - 4))  # expect: CPV102
