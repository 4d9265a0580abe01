from vendor_metrics import record


def instalments(months):
    record("instalments", months)
    if months == 1:
        return 1
    return 1 + instalments(months - 1)  # expect: CPV102
