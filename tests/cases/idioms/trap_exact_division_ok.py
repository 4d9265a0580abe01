def power(x, n):
    if n == 0:
        return 1
    if n % 2 == 0:
        return power(x * x, n / 2)
    return x * power(x, n - 1)


assert all(power(3, n) == 3**n for n in range(500))


# spared: the_division_is_exact
