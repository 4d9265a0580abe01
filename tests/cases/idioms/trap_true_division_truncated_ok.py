def digit_count(number):
    if number == 0:
        return 0
    return 1 + digit_count(int(number / 10))
