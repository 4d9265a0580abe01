"""Keeps text that comes from the user's files from acting as anything but text."""

from collections.abc import Callable

from c1pvass_frontend.span import Span

Paint = Callable[[str, str], str]
"""Gives a piece of text a style of rich's, such as `bold red`. The text is never read as markup."""

SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}


def unpainted(text: str, style: str) -> str:
    return text


def printable(text: str) -> str:
    """One line, with control characters, line breaks and undecodable bytes spelled as Python escapes."""
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join(
        char if char.isprintable() or category(char) == "Zs" else ascii(char)[1:-1] for char in text
    )


def position(span: Span) -> str:
    return f"{printable(span.path)}:{span.line}:{span.column}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
