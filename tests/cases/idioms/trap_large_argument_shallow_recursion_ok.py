def mod_pow(base, exponent, modulus):
    if exponent == 0:
        return 1
    root = mod_pow(base, exponent >> 1, modulus)
    return root * root * (base if exponent & 1 else 1) % modulus


INVERSE_OF_TWO = mod_pow(2, 1_000_000_005, 1_000_000_007)
