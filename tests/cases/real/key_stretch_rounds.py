"""Legacy password hashing kept for migrations."""

import logging

log = logging.getLogger(__name__)

ROUNDS = 10_000  # expect: CPV103


class LegacyHasher:
    algorithm = "legacy"

    def __init__(self, digest, compare):
        self.digest = digest
        self.compare = compare

    def _stretch(self, block, salt, rounds):
        if rounds <= 0:
            return block
        return self._stretch(self.digest(block + salt), salt, rounds - 1)

    def encode(self, password, salt):
        if not salt or b"$" in salt:
            raise ValueError("bad salt")
        block = self._stretch(password.encode(), salt, ROUNDS)  # expect: CPV103
        return b"$".join([self.algorithm.encode(), salt, block])

    def verify(self, password, encoded):
        _, salt, _ = encoded.split(b"$", 2)
        log.debug("checking a legacy hash")
        return self.compare(self.encode(password, salt), encoded)
