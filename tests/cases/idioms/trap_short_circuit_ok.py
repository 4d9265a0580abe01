def is_power_of_three(n):
    return n == 1 or (n > 1 and n % 3 == 0 and is_power_of_three(n // 3))
