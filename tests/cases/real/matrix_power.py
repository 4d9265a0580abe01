"""Powers of a transition matrix."""


def multiply(a, b):
    return [[sum(x * y for x, y in zip(row, col)) for col in zip(*b)] for row in a]


def matrix_power(matrix, exponent: int):
    """Square-and-multiply."""
    if exponent < 0:
        raise ValueError("the exponent must not be negative")
    if exponent == 1:
        return matrix
    half = matrix_power(matrix, exponent >> 1)  # expect: CPV102
    square = multiply(half, half)
    if exponent & 1:
        return multiply(square, matrix)
    return square
