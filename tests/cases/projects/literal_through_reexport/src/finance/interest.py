def compound(balance, rate, days):
    if days < 1:
        return balance
    return compound(balance * (1 + rate), rate, days - 1)
