"""Hiding personal data in error reports."""

HIDDEN = {"email", "phone", "address"}


def scrub(data, *, remaining=6):
    if remaining <= 0:
        return "..."
    if isinstance(data, dict):
        clean = {}
        for key, item in data.items():
            clean[key] = "***" if key in HIDDEN else scrub(item, remaining=remaining - 1)
        return clean
    if hasattr(data, "__dict__"):
        return scrub(vars(data), remaining=remaining - 1)
    return data
