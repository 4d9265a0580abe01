def set_bits(word: int) -> int:  # expect: CPV902
    if not word:
        return 0
    return (word & 1) + set_bits(word >> 1)  # expect: CPV902
