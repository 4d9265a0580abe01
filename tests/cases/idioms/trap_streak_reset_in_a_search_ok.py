def count_strings(n, ones=0):
    """Binary strings of length n without three 1s in a row."""
    if ones == 3:
        return 0
    if n == 0:
        return 1
    return count_strings(n - 1) + count_strings(n - 1, ones + 1)


assert count_strings(10) == sum("111" not in f"{i:010b}" for i in range(1024))
