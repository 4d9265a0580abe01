"""Short link identifiers."""

import logging

log = logging.getLogger(__name__)

ALPHABET = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


def encode(number: int) -> str:
    if number == 0:
        return ""
    digit = ALPHABET[int(number % 62)]
    return encode(number // 62) + digit


def short_link(record, secure=True):
    scheme = "https" if secure else "http"
    slug = encode(record.id) or "0"
    log.debug("record %s has slug %s", record.id, slug)
    return f"{scheme}://{record.domain}/{slug}"
