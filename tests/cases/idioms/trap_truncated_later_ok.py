def bit_length(n):
    if n == 0:
        return 0
    half = n / 2
    return 1 + bit_length(int(half))


assert all(bit_length(n) == n.bit_length() for n in range(5000))
