def gcd(a: int, b: int) -> int:
    if a < b:
        return gcd(b, a)
    return a if b == 0 else gcd(b, a % b)
