def count_digits(value, found=0):
    if value == 0:
        return found
    value //= 10
    return count_digits(value, found + 1)
