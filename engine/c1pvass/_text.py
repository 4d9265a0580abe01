"""Showing the names that a model's author chose."""


def printable(text: str) -> str:
    r"""`text` with control characters spelled out (`\x1b`), so that a terminal only displays them."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
