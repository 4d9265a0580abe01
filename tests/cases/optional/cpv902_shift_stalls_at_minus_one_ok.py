def set_bits(word: int) -> int:
    if word < 0:
        raise ValueError("needs an unsigned word")
    if not word:
        return 0
    return (word & 1) + set_bits(word >> 1)
