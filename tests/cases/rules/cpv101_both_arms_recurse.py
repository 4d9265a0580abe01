def collatz_length(value):
    if value % 2 == 0:
        return 1 + collatz_length(value // 2)  # expect: CPV101
    else:
        return 1 + collatz_length(3 * value + 1)  # expect: CPV101
