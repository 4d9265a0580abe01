def horner(coefficients, x, degree):
    if degree == -1:
        return 0
    return coefficients[degree] + x * horner(coefficients, x, degree - 1)
