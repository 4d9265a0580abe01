def to_base_seven(number):
    rest, digit = divmod(number, 7)
    if rest == 0:
        return str(digit)
    return to_base_seven(rest) + str(digit)
