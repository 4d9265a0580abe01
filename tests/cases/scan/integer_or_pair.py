def pad(n):
    if type(n) is tuple:
        left, right = n
        return pad(left) + pad(right)
    if n == 0:
        return ""
    return " " + pad(n - 2)  # expect: CPV102
