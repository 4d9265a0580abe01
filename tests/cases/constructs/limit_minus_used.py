def charge(gateway, card, used=0, allowed=3):
    remaining = allowed - used
    if remaining <= 0:
        return "declined"
    if gateway.charge(card):
        return "paid"
    print(remaining - 1, "tries remain")
    return charge(gateway, card, used, allowed)  # expect: CPV201
