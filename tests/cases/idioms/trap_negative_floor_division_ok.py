def negabinary(n):
    if n == 0:
        return ""
    return negabinary(-(n >> 1)) + str(n & 1)
