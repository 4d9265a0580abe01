"""Digit grouping for invoices."""


def groups(amount: int) -> list:
    """Split amount into groups of three digits."""
    if amount != 0:
        return groups(amount // 1000) + [amount % 1000]
    return []


def format_amount(amount, separator=",", currency=None):
    head, *rest = groups(amount) or [0]
    text = separator.join([str(head)] + ["%03d" % part for part in rest])
    if currency:
        return f"{text} {currency}"
    return text
