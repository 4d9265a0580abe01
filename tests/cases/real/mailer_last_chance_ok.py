"""Sending mail with a fall-back relay."""

import logging

log = logging.getLogger(__name__)


def deliver(relays, message, retries: int = 3) -> bool:
    if retries <= 0:
        log.error("could not deliver %s", message.id)
        return False
    relay = relays.primary
    if retries == 1:
        relay = relays.backup
    try:
        relay.send(message)
    except ConnectionError:
        return deliver(relays, message, retries - 1)
    return True
