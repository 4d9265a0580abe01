def digit_sum(n):
    n = int(n)
    if n == 0:
        return 0
    return n % 10 + digit_sum(n / 10)


assert all(digit_sum(n) == sum(map(int, str(n))) for n in range(5000))
