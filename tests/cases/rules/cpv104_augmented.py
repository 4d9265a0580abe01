def count_digits(value, found=0):
    if value == 0:
        return found
    value /= 10  # expect: CPV104
    return count_digits(value, found + 1)
