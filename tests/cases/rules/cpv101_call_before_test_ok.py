def binary_digits(number):
    if number < 2:
        return str(number)
    return binary_digits(number // 2) + str(number % 2)
