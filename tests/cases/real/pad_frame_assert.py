"""Padding radio frames."""

import logging

log = logging.getLogger(__name__)


def pad(frame: bytes, missing: int, filler: bytes = b"\x55\xaa") -> bytes:
    """Append two-byte fillers until nothing is missing."""
    assert missing >= 0, "overshot the frame size"  # expect: CPV301
    if missing == 0:
        return frame
    return pad(frame + filler, missing - 2, filler)


def send(radio, frame, missing):
    if radio.busy:
        log.info("waiting for a clear channel")
        radio.wait()
    radio.transmit(pad(frame, missing))
