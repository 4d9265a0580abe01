"""Modular arithmetic for the key exchange demo."""


def power_mod(base: int, exponent: int, modulus: int) -> int:
    """Compute base ** exponent % modulus."""
    if exponent == 0:
        return 1 % modulus
    half = exponent / 2  # expect: CPV104
    root = power_mod(base, half, modulus)
    result = root * root % modulus
    if exponent % 2:
        result = result * base % modulus
    return result


def shared_value(peer, own, group):
    return power_mod(peer, own, group.prime)
