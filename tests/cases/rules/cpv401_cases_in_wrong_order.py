def tribonacci(n):
    if n < 3:
        return 0
    elif n == 2:  # expect: CPV401
        return 1
    return tribonacci(n - 1) + tribonacci(n - 2) + tribonacci(n - 3)
