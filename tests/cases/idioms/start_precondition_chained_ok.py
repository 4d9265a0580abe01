def days_before(month, lengths):
    assert 1 <= month <= 12
    return 0 if month == 1 else lengths[month - 2] + days_before(month - 1, lengths)
