def spell(number):
    if number >= 1_000_000:
        return spell(number // 1_000_000) + " million " + spell(number % 1_000_000)
    if number >= 1000:
        return spell(number // 1000) + " thousand " + spell(number % 1000)
    return str(number)
