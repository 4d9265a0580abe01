def binary_digits(number):
    higher = binary_digits(number // 2)  # expect: CPV101
    if number < 2:
        return str(number)
    return higher + str(number % 2)
