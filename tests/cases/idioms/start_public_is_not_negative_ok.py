def gray_code(bits):
    if bits == 0:
        return [""]
    shorter = gray_code(bits - 1)
    return ["0" + code for code in shorter] + ["1" + code for code in reversed(shorter)]
