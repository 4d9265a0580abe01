"""Test vectors for a rotary encoder."""

from typing import Iterator


def gray_codes(bits: int) -> Iterator[str]:
    """Yield the reflected binary code of the given width."""
    if bits <= 0:
        yield ""
        return
    shorter = list(gray_codes(bits - 1))
    for code in shorter:
        yield "0" + code
    for code in reversed(shorter):
        yield "1" + code
