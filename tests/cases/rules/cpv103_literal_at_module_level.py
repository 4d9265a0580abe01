def harmonic(terms):
    if terms < 1:
        return 0.0
    return 1 / terms + harmonic(terms - 1)


if __name__ == "__main__":
    print(harmonic(10_000))  # expect: CPV103
