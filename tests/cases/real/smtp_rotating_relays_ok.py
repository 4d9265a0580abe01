"""Mail delivery over a pool of relays."""

import logging
import random
import time

log = logging.getLogger(__name__)


class Transient(Exception):
    pass


class Mailer:
    def __init__(self, relays, signer):
        self.relays = list(relays)
        self.signer = signer
        self.delivered = 0

    def send(self, message):
        if not message.recipients:
            raise ValueError("no recipients")
        return self._deliver(self.signer.sign(message))

    def _deliver(self, message, tried=0):
        if tried >= 2 * len(self.relays):
            raise Transient("every relay refused")
        relay = random.choice(self.relays)
        try:
            receipt = relay.submit(message)
        except Transient as exc:
            log.warning("%s deferred: %s", relay.name, exc)
            return self._fail_over(message, tried)
        self.delivered += 1
        return receipt

    def _fail_over(self, message, position):
        time.sleep(1)
        return self._deliver(message, tried=position + 1)
