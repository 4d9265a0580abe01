"""Test vectors for a rotary encoder."""

from typing import Iterator


def gray_codes(bits: int) -> Iterator[str]:
    """Yield the reflected binary code of the given width."""
    if bits == 1:
        yield "0"
        yield "1"
        return
    shorter = list(gray_codes(bits - 1))  # expect: CPV102
    for code in shorter:
        yield "0" + code
    for code in reversed(shorter):
        yield "1" + code
