def hours_until_noon(hour):
    if hour == 12:
        return 0
    return 1 + hours_until_noon((hour + 1) % 12)  # expect: CPV102
