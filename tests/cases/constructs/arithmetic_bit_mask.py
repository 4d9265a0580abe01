def population(word):
    if word == 0:
        return 0
    return 1 + population(word & (word + 1))  # expect: CPV102
