def to_hex(number):
    if number == 0:
        return ""
    rest = number // 16
    digit = "0123456789abcdef"[int(number % 16)]
    return to_hex(rest) + digit
